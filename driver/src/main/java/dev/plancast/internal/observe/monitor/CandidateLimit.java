package dev.plancast.internal.observe.monitor;

import dev.plancast.internal.option.Limit;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A limit that a user might choose, and that each call is tried against. Immutable. */
record CandidateLimit(Limit kind, long value) {
  static final long LOWEST_MILLIS = 100;
  static final long LOWEST_ROWS = 10_000;

  static final List<CandidateLimit> ALL =
      Stream.concat(
              LongStream.of(LOWEST_MILLIS, 200, 500, 1_000, 2_000, 5_000, 10_000, 30_000)
                  .mapToObj(millis -> new CandidateLimit(Limit.REJECT_MILLIS, millis)),
              LongStream.of(LOWEST_ROWS, 100_000, 1_000_000)
                  .mapToObj(rows -> new CandidateLimit(Limit.REJECT_ROWS, rows)))
          .toList();

  /**
   * The estimate of one call and what really happened. A call that never ran has a real time and
   * rows of 0, neither of them whole.
   *
   * @param estimatedMillis the time that {@code plancast.bound} picks, or 0 without an estimate
   * @param wholeMillis whether the server did all of the work
   * @param wholeRows whether all of the rows were counted
   */
  record Comparison(
      double estimatedMillis,
      double estimatedRows,
      double millis,
      long rows,
      boolean wholeMillis,
      boolean wholeRows) {

    boolean reachesAnyLimit() {
      return Math.max(estimatedMillis, millis) >= LOWEST_MILLIS
          || Math.max(estimatedRows, (double) rows) >= LOWEST_ROWS;
    }
  }

  LimitTotals none() {
    return new LimitTotals(kind.key(), value, 0, 0, 0, 0, 0);
  }

  /** Returns what this limit would have done to the call, or null if it rightly let it run. */
  @Nullable LimitTotals judge(Comparison call) {
    boolean isTime = kind == Limit.REJECT_MILLIS;
    boolean refused = (isTime ? call.estimatedMillis : call.estimatedRows) >= value;
    boolean reached = isTime ? call.millis >= value : call.rows >= value;
    boolean whole = isTime ? call.wholeMillis : call.wholeRows;
    if (!refused) {
      return reached ? new LimitTotals(kind.key(), value, 0, 0, 0, 1, 0) : null;
    }
    return new LimitTotals(
        kind.key(),
        value,
        reached ? 1 : 0,
        !reached && whole ? 1 : 0,
        !reached && !whole ? 1 : 0,
        0,
        call.millis);
  }
}
