package dev.plancast.training.label;

import java.time.Duration;
import java.util.Arrays;
import java.util.OptionalLong;

/**
 * Keeps slow queries to about a quarter of one server's labelling time. What counts as slow follows
 * the budget and the times seen so far. For one thread.
 */
final class Pacer {

  private static final double SLOW_SHARE = 0.25;
  private static final int WINDOW = 255;

  private final double budgetMillis;
  private final double[] recent = new double[WINDOW];
  private int count;
  private double slowMillis;
  private double spent;
  private double spentSlowly;
  private double logMillisPerCost = Math.log(0.005);
  private int ratios;

  Pacer(Duration budget) {
    budgetMillis = (double) budget.toMillis();
    slowMillis = leastSlow();
  }

  /** Returns the timeout for a statement that is run whatever it costs. */
  long longestTimeout() {
    return (long) Math.ceil(Math.min(10 * slowMillis, Math.max(budgetMillis / 10, 200)));
  }

  /**
   * Returns the timeout for a query of this cost, or nothing if there is no time to spare for it.
   */
  OptionalLong timeout(double cost) {
    double expected = cost * Math.exp(logMillisPerCost);
    double credit = SLOW_SHARE * spent - spentSlowly;
    long longest = longestTimeout();
    if (expected <= slowMillis) {
      return OptionalLong.of((long) Math.min((double) longest, Math.max(2 * slowMillis, credit)));
    }
    // A query that is sure to time out teaches nothing that its cost doesn't say.
    return expected < 2 * longest && credit > longest / 2.0
        ? OptionalLong.of(longest)
        : OptionalLong.empty();
  }

  /** Notes time that went on anything but running a query, so that credit grows in any case. */
  void waited(double millis) {
    spent += millis;
  }

  void ran(double cost, double millis, boolean finished) {
    spent += millis;
    if (millis > slowMillis) {
      spentSlowly += millis;
    }
    // Below a few milliseconds, fixed overheads hide the ratio.
    if (finished && millis > 3 && cost > 0) {
      ratios = Math.min(ratios + 1, 100);
      logMillisPerCost += (Math.log(millis / cost) - logMillisPerCost) / (ratios + 1);
    }
    recent[count++ % WINDOW] = millis;
    if (count % 8 == 0) {
      double[] sorted = Arrays.copyOf(recent, Math.min(count, WINDOW));
      Arrays.sort(sorted);
      slowMillis = Math.max(leastSlow(), 3 * sorted[sorted.length * 3 / 4]);
    }
  }

  private double leastSlow() {
    return Math.max(30, budgetMillis / 2_000);
  }
}
