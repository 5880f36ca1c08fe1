package dev.plancast.internal.estimate;

/**
 * What must be known of a request before it runs. Immutable.
 *
 * @param guarded whether anything is compared with its figures
 * @param refusable whether it may be refused or made to wait on their account
 * @param reading what its listeners read
 * @param millis the lowest limit on time, or infinity
 * @param rows the lowest limit on rows, or infinity
 */
public record EstimateRequirements(
    boolean guarded, boolean refusable, Reading reading, double millis, double rows) {
  /** What is read of a request's figures, from the least to the most. */
  public enum Reading {
    NOTHING,
    /** Those of other values will do, while the worst case is small. */
    APPROXIMATE,
    /** Those of its own values, unless it is so slow to plan that its EXPLAINs are rationed. */
    OWN_VALUES,
    /** Those of its own values in any case, because a policy or a budget decides by them. */
    JUDGED_BY_OWN_VALUES
  }

  /** A worst case must be this many times below a limit on time, which is only ever estimated. */
  private static final int TIME_MARGIN = 5;

  private static final int ROWS_MARGIN = 2;

  /** However high the limits are, a statement that may take this long is worth its EXPLAIN. */
  private static final double MOST_SKIPPED_MILLIS = 200;

  /** Tells whether the figures of other values won't do. */
  boolean readsOwnValues() {
    return reading == Reading.OWN_VALUES || reading == Reading.JUDGED_BY_OWN_VALUES;
  }

  EstimateRequirements withReading(Reading other) {
    return new EstimateRequirements(guarded, refusable, other, millis, rows);
  }

  /** Returns the time below which a worst case needs no plan. */
  double skippedMillis() {
    return Math.min(millis / TIME_MARGIN, MOST_SKIPPED_MILLIS);
  }

  /** Returns the rows below which a worst case needs no plan. */
  double skippedRows() {
    return rows / ROWS_MARGIN;
  }
}
