package dev.plancast.internal.estimate.skip;

/**
 * Adds up the work of a plan. The prices are in milliseconds, and are several times what a current
 * server takes for cached pages. For one thread.
 */
final class WorkTotals {
  private static final double DESCENT = 0.01;

  /** A row that is reached through an index, and so is on a page of its own. */
  private static final double FETCHED_ROW = 0.002;

  /** A row that is read in sequence, or passes through a join, a sort or an aggregate. */
  private static final double PASSED_ROW = 0.000_3;

  /** With its index entries and the checks of its foreign keys. */
  private static final double CHANGED_ROW = 0.03;

  private double millis;
  private double changedRows;

  /** Whether every table yields one row at most, so that all values cost the same. */
  private boolean singleRows = true;

  /** Whether the plan leaves out partitions that other values reach. */
  private boolean pruned;

  void search(double descents, double rows) {
    millis += descents * DESCENT + rows * FETCHED_ROW;
  }

  void pass(double rows) {
    millis += rows * PASSED_ROW;
  }

  void change(double rows) {
    millis += rows * CHANGED_ROW;
    changedRows += rows;
  }

  /** Takes note of a table that may yield several rows. */
  void manyRows() {
    singleRows = false;
  }

  void prune() {
    pruned = true;
  }

  double millis() {
    return millis;
  }

  double changedRows() {
    return changedRows;
  }

  boolean hasSingleRows() {
    return singleRows;
  }

  boolean isPruned() {
    return pruned;
  }
}
