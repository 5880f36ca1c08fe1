package dev.plancast.internal.observe.learn;

import dev.plancast.internal.observe.MeasuredOutcome;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;

/**
 * Takes round trips, planning and the transfer of rows out of the time that the driver saw. Threads
 * may share one: a lost update only delays what it learns of the round trip.
 */
final class ClientOverhead {

  /** The share of an EXPLAIN that is planning. The rest is its savepoint and printing the plan. */
  private static final double PLANNING_SHARE = 0.4;

  /** What printing, sending and receiving a result usually adds. */
  private static final double MILLIS_PER_ROW = 0.000_06;

  private static final double MILLIS_PER_BYTE = 0.000_005;
  private static final double FASTEST_MILLIS_PER_ROW = MILLIS_PER_ROW / 2;
  private static final double SLOWEST_MILLIS_PER_ROW = 0.000_3;

  /** A link carries at least a gigabit a second, or else this much in each round trip. */
  private static final double SLOWEST_MILLIS_PER_BYTE = 0.000_008;

  private static final double BYTES_PER_TRIP = 256 << 10;

  /** A round trip may be this share of the shortest one seen. */
  private static final double SHORTEST_TRIP_SHARE = 0.8;

  /** Lets the shortest round trip so far follow a server that has moved further away. */
  private static final double GROWTH_PER_EXPLAIN = 1.05;

  /** Where overhead is nearly all of a run, its noise could hide this share of the run's time. */
  private static final double LEAST_HIGH_SHARE = 0.1;

  /** The likely time is at least this share of the upper bound, so that a doubt errs high. */
  private static final double LEAST_LIKELY_SHARE = 1.0 / 3;

  private static final double LEAST_MILLIS = 0.001;

  /** Taken for a result without a plan. It errs high, which only widens the bounds. */
  private static final double UNKNOWN_ROW_BYTES = 200;

  private volatile double roundTrip = Double.POSITIVE_INFINITY;

  /** Reads a run that had no plan. */
  ServerTime serverTime(MeasuredOutcome run) {
    double trip = Math.min(roundTrip, run.millis() / run.trips());
    // Until an EXPLAIN or a quick run has shown the round trip, a slow run isn't taken for one.
    boolean known = Double.isFinite(roundTrip) || run.millis() < StatementHistory.SLOW_MILLIS;
    if (known && trip < roundTrip) {
      roundTrip = trip;
    }
    return known
        ? subtract(run, trip, trip, (double) run.rows(), UNKNOWN_ROW_BYTES)
        : subtract(run, 0, 0, (double) run.rows(), UNKNOWN_ROW_BYTES);
  }

  /**
   * Reads a run that had a plan.
   *
   * @param explainMillis the time of its EXPLAIN, which holds a round trip and the planning
   * @param expectedRows stands in for the rows of a result that was sent but left unread
   */
  ServerTime serverTime(
      MeasuredOutcome run, double explainMillis, PlanNode root, double expectedRows) {
    double shortest = Math.min(explainMillis, run.millis() / run.trips());
    double trip = Math.min(shortest, roundTrip * GROWTH_PER_EXPLAIN);
    roundTrip = trip;
    double width = root.planned().width();
    boolean noResult = root.operation() == Operation.MODIFY_TABLE && width == 0;
    boolean leftUnread = run.rows() > 0 && run.finished() && !run.complete();
    double sent = Math.max((double) run.rows(), leftUnread ? expectedRows : 0);
    return subtract(run, trip, explainMillis, noResult ? 0 : sent, width);
  }

  private static ServerTime subtract(
      MeasuredOutcome run, double trip, double explainMillis, double rows, double rowBytes) {
    double bytes = rows * rowBytes;
    double slowestTransfer =
        rows * SLOWEST_MILLIS_PER_ROW
            + bytes * Math.max(SLOWEST_MILLIS_PER_BYTE, trip / BYTES_PER_TRIP);
    double planning = explainMillis - trip;
    double withoutTrips = run.millis() - run.trips() * trip;
    double low = Math.max(LEAST_MILLIS, withoutTrips - planning - slowestTransfer);
    if (!run.finished()) {
      return ServerTime.atLeast(low);
    }
    double fastestTransfer = Math.min(rows, (double) run.rows()) * FASTEST_MILLIS_PER_ROW;
    double high = run.millis() - SHORTEST_TRIP_SHARE * trip - fastestTransfer;

    high = Math.max(low, Math.max(high, LEAST_HIGH_SHARE * run.millis()));
    double likely =
        withoutTrips - PLANNING_SHARE * planning - rows * MILLIS_PER_ROW - bytes * MILLIS_PER_BYTE;
    return new ServerTime(
        low, Math.min(high, Math.max(likely, Math.max(low, LEAST_LIKELY_SHARE * high))), high);
  }
}
