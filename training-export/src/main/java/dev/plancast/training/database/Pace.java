package dev.plancast.training.database;

import java.time.Duration;

/**
 * Keeps sampling within its time, by taking fewer rows of each table rather than none of the last
 * ones. For one thread.
 */
final class Pace {

  /** A table costs as much as this many of its rows, however few it has. */
  private static final int OVERHEAD_ROWS = 500;

  private static final int FEWEST_ROWS = 100;

  /** Until this share of the time is gone, the speed so far is too unsure to act on. */
  private static final double WATCHED_SHARE = 0.15;

  private final double[] tableRows;
  private final double totalMillis;
  private double work;

  Pace(double[] tableRows, Duration time) {
    this.tableRows = tableRows;
    this.totalMillis = (double) time.toMillis();
  }

  /** Returns how many rows to take of a table, so that the rest have time for as many. */
  int rowsOf(int table, int cap, Duration spent) {
    double millis = (double) spent.toMillis();
    int rows = cap;
    if (work > 0 && millis > WATCHED_SHARE * totalMillis) {
      double affordable = work / millis * (totalMillis - millis);
      while (rows > FEWEST_ROWS && workFrom(table, rows) > affordable) {
        rows = Math.max(FEWEST_ROWS, rows * 4 / 5);
      }
    }
    return rows;
  }

  void took(int rows) {
    work += OVERHEAD_ROWS + rows;
  }

  private double workFrom(int table, int cap) {
    double total = 0;
    for (int i = table; i < tableRows.length; i++) {
      total += OVERHEAD_ROWS + Math.min(tableRows[i], cap);
    }
    return total;
  }
}
