package dev.plancast;

/**
 * What one limit would have done to the calls in the {@link StatementTable}. Immutable.
 *
 * <p>Only plancast implements this interface, and later releases may add to it.
 */
public interface LimitSummary {
  /** Returns {@code plancast.rejectMillis} or {@code plancast.rejectRows}. */
  String option();

  /** Returns the option's value. */
  long limit();

  /** Returns the calls that it would have refused, and that really reached the limit. */
  long refusedRightly();

  /** Returns the calls that it would have refused, and that stayed below the limit. */
  long refusedWrongly();

  /** Returns the calls that it would have refused, and that didn't run to their end. */
  long refusedUnverified();

  /** Returns the calls that it would have let run, and that reached the limit. */
  long missed();

  /** Returns the real time of all the calls that it would have refused. */
  double refusedMillis();
}
