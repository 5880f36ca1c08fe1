package dev.plancast.internal.learn;

import dev.plancast.internal.cache.BoundedCache;
import dev.plancast.internal.cache.MemoryBudget;
import dev.plancast.internal.report.Measured;

/**
 * Takes out of an observed time what isn't execution: round trips, planning and the transfer of
 * rows. For one thread.
 */
final class Overhead {

  /** The rest of an EXPLAIN's time goes into its fence, cold caches and printing the plan. */
  private static final double PLANNING_SHARE = 0.4;

  /** What printing, sending and receiving a result usually adds. */
  private static final double MILLIS_PER_ROW = 0.000_06;

  private static final double MILLIS_PER_BYTE = 0.000_005;
  private static final double SLOWEST_MILLIS_PER_ROW = 0.000_3;

  /** A link carries at least a gigabit a second, or else this much in each round trip. */
  private static final double SLOWEST_MILLIS_PER_BYTE = 0.000_008;

  private static final double BYTES_PER_TRIP = 256 << 10;

  /** Lets a least time so far follow a server that has moved further away. */
  private static final double CREEP = 1.05;

  private static final double LEAST_MILLIS = 0.001;

  private static final MemoryBudget BUDGET = new MemoryBudget(1 << 20);
  private static final int ENTRY_BYTES = 96;

  private final BoundedCache<Long, Double> asks = new BoundedCache<>(BUDGET);
  private double roundTrip = Double.POSITIVE_INFINITY;

  /** Returns what an EXPLAIN of the statement takes. The first ones meet cold caches. */
  double ask(Subject subject, double millis) {
    long key = subject.statement();
    Double earlier = asks.get(key);
    double least = earlier == null ? millis : Math.min(millis, earlier * CREEP);
    asks.put(key, least, ENTRY_BYTES);
    return least;
  }

  /** Reads a run, given the time of an EXPLAIN, which has a round trip and the planning in it. */
  Reading read(Measured run, double askMillis, Subject subject) {
    roundTrip = Math.min(Math.min(askMillis, run.millis() / run.trips()), roundTrip * CREEP);
    double rows = subject.rowBytes() < 0 ? 0 : (double) run.rows();
    double unread = rows > 0 && run.finished() && !run.complete() ? subject.raw().rows() : 0;
    double sent = Math.max(rows, unread);
    double bytes = sent * subject.rowBytes();
    double slowest = Math.max(SLOWEST_MILLIS_PER_BYTE, roundTrip / BYTES_PER_TRIP);

    double most = askMillis + (run.trips() - 1) * roundTrip;
    double low = run.millis() - most - sent * SLOWEST_MILLIS_PER_ROW - bytes * slowest;
    low = Math.max(LEAST_MILLIS, low);
    if (!run.finished()) {
      return Reading.atLeast(low);
    }
    double high = run.millis() - 0.8 * roundTrip - rows * MILLIS_PER_ROW / 2;
    high = Math.max(low, Math.max(high, run.millis() / 10));
    double likely =
        run.millis()
            - most
            + (1 - PLANNING_SHARE) * (askMillis - roundTrip)
            - sent * MILLIS_PER_ROW
            - bytes * MILLIS_PER_BYTE;
    return new Reading(low, Math.min(high, Math.max(likely, Math.max(low, high / 3))), high);
  }
}
