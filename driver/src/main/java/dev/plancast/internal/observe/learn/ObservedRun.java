package dev.plancast.internal.observe.learn;

import org.jspecify.annotations.Nullable;

/**
 * One run of a statement. Its start and end are readings of {@link System#nanoTime}. Immutable.
 *
 * @param plan null if the statement ran without being estimated
 * @param allRows whether the rows are the whole count, and not just a lower bound
 * @param cancelled whether {@code plancast.cancelMillis} ended it, in which case the time is that
 *     limit
 */
record ObservedRun(
    StatementKey key,
    @Nullable PlanSummary plan,
    ServerTime time,
    double rows,
    boolean allRows,
    boolean cancelled,
    Cause cause,
    long start,
    long end) {
  /** What is known of where a run's time went. */
  enum Cause {
    /** The server was seen to be working on it. */
    WORK,
    /** It only read, straight from the server, so a wait is unlikely. */
    LIKELY_WORK,
    /** It takes locks or came through a pooler, and may have waited. */
    UNKNOWN
  }

  static ObservedRun cancelledAt(StatementKey key, double limitMillis, long now) {
    return new ObservedRun(
        key, null, ServerTime.atLeast(limitMillis), 0, false, true, Cause.WORK, now, now);
  }

  boolean hasValuesOf(StatementKey other) {
    return key.values() == other.values();
  }

  boolean reaches(double millis, double count) {
    return time.low() >= millis || rows >= count;
  }

  /** Tells whether the two ran at the same time, and so may have waited for the same thing. */
  boolean overlaps(ObservedRun other) {
    return start - other.end < 0 && other.start - end < 0;
  }
}
