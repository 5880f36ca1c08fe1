package dev.plancast.internal.option;

import java.util.function.DoubleBinaryOperator;

/** A value for each limit: a number, {@link #OFF}, or NaN to inherit one. Immutable. */
public record Thresholds(
    double warnMillis,
    double warnRows,
    double rejectMillis,
    double rejectRows,
    double cancelMillis) {

  public static final double OFF = Double.POSITIVE_INFINITY;

  public static final Thresholds INHERITED =
      new Thresholds(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  public double get(Limit limit) {
    return switch (limit) {
      case WARN_MILLIS -> warnMillis;
      case WARN_ROWS -> warnRows;
      case REJECT_MILLIS -> rejectMillis;
      case REJECT_ROWS -> rejectRows;
      case CANCEL_MILLIS -> cancelMillis;
    };
  }

  public Thresholds with(Limit limit, double value) {
    return new Thresholds(
        limit == Limit.WARN_MILLIS ? value : warnMillis,
        limit == Limit.WARN_ROWS ? value : warnRows,
        limit == Limit.REJECT_MILLIS ? value : rejectMillis,
        limit == Limit.REJECT_ROWS ? value : rejectRows,
        limit == Limit.CANCEL_MILLIS ? value : cancelMillis);
  }

  /**
   * Sets a limit from a user's text.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public Thresholds with(String key, String text) {
    Limit limit = Limit.named(key);
    double value =
        Limit.parse(text.strip())
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        key + " must be " + Limit.ALLOWED + ", not '" + text + "'"));
    return with(limit, value);
  }

  /** Returns these thresholds, with those of a wider scope wherever these inherit. */
  public Thresholds over(Thresholds wider) {
    return merged(wider, Thresholds::either);
  }

  /** Returns the lower of each pair of values. One that inherits leaves the other as it is. */
  public Thresholds atMost(Thresholds ceiling) {
    return merged(ceiling, Thresholds::lower);
  }

  /** Tells whether any limit on an estimate is set to a number. */
  public boolean any() {
    return warnMillis < OFF || warnRows < OFF || rejectMillis < OFF || rejectRows < OFF;
  }

  @SuppressWarnings("ReferenceEquality") // It only saves a copy.
  private Thresholds merged(Thresholds other, DoubleBinaryOperator merge) {
    return this == INHERITED
        ? other
        : new Thresholds(
            merge.applyAsDouble(warnMillis, other.warnMillis),
            merge.applyAsDouble(warnRows, other.warnRows),
            merge.applyAsDouble(rejectMillis, other.rejectMillis),
            merge.applyAsDouble(rejectRows, other.rejectRows),
            merge.applyAsDouble(cancelMillis, other.cancelMillis));
  }

  private static double lower(double own, double ceiling) {
    return ceiling < own ? ceiling : either(own, ceiling);
  }

  private static double either(double own, double inherited) {
    return Double.isNaN(own) ? inherited : own;
  }
}
