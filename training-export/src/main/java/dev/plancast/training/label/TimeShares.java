package dev.plancast.training.label;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalLong;

/**
 * Shares one server's labelling time among queries of different lengths. Slow queries are needed to
 * learn prices, but a hundred quick ones teach as much about rows as each of them does. For one
 * thread.
 */
final class TimeShares {
  /** A run that is on course for this many labels needn't prefer the quickest queries. */
  private static final int ENOUGH_LABELS = 10_000;

  /** The share of the time that the log's own statements may take. */
  private static final double LOGGED_SHARE = 0.25;

  /** So many refusals in a row mean that this database has no quick queries. */
  private static final int MOST_REFUSALS = 25;

  /** The timeout of a query that is tried in case its plan stops early. */
  private static final long TRIAL_MILLIS = 30;

  private static final double SHORTEST_TIMEOUT_MILLIS = 100;

  /** Below this, fixed overheads hide how time follows cost. */
  private static final double MEASURABLE_MILLIS = 3;

  /** The time for each unit of cost is a mean of about this many recent queries. */
  private static final int RATIO_WINDOW = 100;

  /** The queries that take at least some time, and the share of all the time that they may have. */
  private enum Band {
    QUICK(0, 1),
    MEDIUM(15, 0.25),
    SLOW(150, 0.25),
    SLOWEST(1_000, 0.12);

    final double fromMillis;
    final double share;

    Band(double fromMillis, double share) {
      this.fromMillis = fromMillis;
      this.share = share;
    }

    static Band of(double millis) {
      Band found = QUICK;
      for (Band band : values()) {
        found = millis >= band.fromMillis ? band : found;
      }
      return found;
    }
  }

  private final double budgetMillis;
  private final Map<Band, Double> spentIn = new EnumMap<>(Band.class);
  private double spent;
  private double spentOnLog;
  private int labels;
  private int refusals;
  private double logMillisPerCost = Math.log(0.005);
  private int ratios;

  TimeShares(Duration budget) {
    budgetMillis = (double) budget.toMillis();
  }

  /** Tells whether the log's own statements have had less than their share of the time. */
  boolean hasTimeForLog() {
    return spentOnLog <= LOGGED_SHARE * spent;
  }

  /** Returns the timeout for a statement that is run whatever it costs. */
  long longestTimeout() {
    return (long)
        Math.max(
            Math.min(budgetMillis / 100, 60_000),
            Math.max(200, Math.min(budgetMillis / 10, 1_500)));
  }

  /**
   * Returns the timeout for a query of this cost, or nothing if there is no time to spare for it.
   */
  OptionalLong timeout(double cost) {
    double expected = cost * Math.exp(logMillisPerCost);
    long longest = longestTimeout();
    if (refusals >= MOST_REFUSALS) {
      refusals = 0;
      return OptionalLong.of(longest);
    }
    // A query that is sure to time out teaches nothing that its cost doesn't say.
    if (expected > 2 * longest || !hasTimeFor(Band.of(expected))) {
      refusals++;
      return OptionalLong.empty();
    }
    refusals = 0;
    // One that is far slower than its cost teaches the most, so it gets what time can be spared.
    double spare =
        hasTimeFor(Band.SLOWEST)
            ? longest
            : hasTimeFor(Band.SLOW) ? Band.SLOWEST.fromMillis / 2 : SHORTEST_TIMEOUT_MILLIS;
    return OptionalLong.of((long) Math.min((double) longest, Math.max(spare, 4 * expected)));
  }

  /** Returns the timeout for a query that there is no time for, unless its plan stops early. */
  static long trialTimeout() {
    return TRIAL_MILLIS;
  }

  /** Notes time that has passed, whatever it went on. */
  void passed(double millis) {
    spent += millis;
  }

  /** Notes how long the server took over a query. */
  void ran(double cost, double millis, boolean finished, boolean logged) {
    labels++;
    if (logged) {
      spentOnLog += millis;
    } else {
      spentIn.merge(Band.of(millis), millis, Double::sum);
    }
    if (finished && millis > MEASURABLE_MILLIS && cost > 0) {
      ratios = Math.min(ratios + 1, RATIO_WINDOW);
      logMillisPerCost += (Math.log(millis / cost) - logMillisPerCost) / (ratios + 1);
    }
  }

  private boolean hasTimeFor(Band band) {
    boolean onCourse = labels * budgetMillis >= ENOUGH_LABELS * spent;
    return (band == Band.MEDIUM && onCourse)
        || spentIn.getOrDefault(band, 0.0) <= band.share * spent;
  }
}
