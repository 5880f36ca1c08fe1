package dev.plancast.internal.option;

import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;

/** A value for each limit: a number, {@link #OFF}, or NaN to inherit one. Immutable. */
@SuppressWarnings("EnumOrdinal") // The array never leaves this class.
public final class Thresholds {

  public static final double OFF = Double.POSITIVE_INFINITY;

  public static final Thresholds INHERITED = of(limit -> Double.NaN);

  private final double[] values;

  private Thresholds(double[] values) {
    this.values = values;
  }

  public static Thresholds of(ToDoubleFunction<Limit> value) {
    return new Thresholds(Limit.ALL.stream().mapToDouble(value).toArray());
  }

  public double get(Limit limit) {
    return values[limit.ordinal()];
  }

  public double rejectMillis() {
    return get(Limit.REJECT_MILLIS);
  }

  public double cancelMillis() {
    return get(Limit.CANCEL_MILLIS);
  }

  public Thresholds with(Limit limit, double value) {
    double[] changed = values.clone();
    changed[limit.ordinal()] = value;
    return new Thresholds(changed);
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

  /** Tells whether any limit with this action is set to a number. */
  public boolean any(Limit.Action action) {
    for (Limit limit : Limit.ALL) {
      if (limit.action() == action && get(limit) < OFF) {
        return true;
      }
    }
    return false;
  }

  /** Returns the least estimate of a figure at which a statement is warned of or refused. */
  public double lowest(Limit.Figure figure) {
    double lowest = OFF;
    for (Limit limit : Limit.ALL) {
      if (limit.figure() == figure && limit.action() != Limit.Action.CANCEL) {
        lowest = Math.min(lowest, get(limit));
      }
    }
    return lowest;
  }

  @SuppressWarnings("ReferenceEquality") // It only saves a copy.
  private Thresholds merged(Thresholds other, DoubleBinaryOperator merge) {
    if (this == INHERITED) {
      return other;
    }
    double[] merged = new double[values.length];
    for (int i = 0; i < merged.length; i++) {
      merged[i] = merge.applyAsDouble(values[i], other.values[i]);
    }
    return new Thresholds(merged);
  }

  private static double lower(double own, double ceiling) {
    return ceiling < own ? ceiling : either(own, ceiling);
  }

  private static double either(double own, double inherited) {
    return Double.isNaN(own) ? inherited : own;
  }
}
