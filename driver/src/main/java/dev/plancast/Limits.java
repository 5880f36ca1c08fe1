package dev.plancast;

import dev.plancast.internal.guard.ThreadScope;
import dev.plancast.internal.option.Limit;
import dev.plancast.internal.option.Thresholds;

/**
 * Limits for one block of code, on every connection that its thread uses. Immutable.
 *
 * <pre>{@code
 * try (Limits.Block block = Limits.inherited().rejectMillis(30_000).open()) {
 *   reports.monthly();
 * }
 * }</pre>
 */
public final class Limits {

  /** The value that turns a limit off. */
  public static final double OFF = Thresholds.OFF;

  private final Thresholds thresholds;

  private Limits(Thresholds thresholds) {
    this.thresholds = thresholds;
  }

  /** Returns limits that change nothing, to start from. */
  public static Limits inherited() {
    return new Limits(Thresholds.INHERITED);
  }

  /** Returns these limits with another {@code plancast.warnMillis}. */
  public Limits warnMillis(double millis) {
    return with(Limit.WARN_MILLIS, millis);
  }

  /** Returns these limits with another {@code plancast.warnRows}. */
  public Limits warnRows(double rows) {
    return with(Limit.WARN_ROWS, rows);
  }

  /** Returns these limits with another {@code plancast.rejectMillis}. */
  public Limits rejectMillis(double millis) {
    return with(Limit.REJECT_MILLIS, millis);
  }

  /** Returns these limits with another {@code plancast.rejectRows}. */
  public Limits rejectRows(double rows) {
    return with(Limit.REJECT_ROWS, rows);
  }

  /** Returns these limits with another {@code plancast.cancelMillis}. */
  public Limits cancelMillis(double millis) {
    return with(Limit.CANCEL_MILLIS, millis);
  }

  /**
   * Returns these limits with another value for the one of this name, such as {@code
   * plancast.warnRows}.
   */
  public Limits with(String option, double value) {
    return with(Limit.named(option), value);
  }

  /** Applies these limits to the current thread until the block is closed. Blocks may nest. */
  public Block open() {
    return ThreadScope.limiting(thresholds)::close;
  }

  private Limits with(Limit limit, double value) {
    if (Double.isNaN(value) || value < 0) {
      throw new IllegalArgumentException(
          limit.key() + " must be a non-negative number or Limits.OFF, not " + value);
    }
    return new Limits(thresholds.with(limit, value));
  }

  /** The span in which limits apply. */
  public interface Block extends AutoCloseable {

    /** Brings back the limits that applied before. */
    @Override
    void close();
  }
}
