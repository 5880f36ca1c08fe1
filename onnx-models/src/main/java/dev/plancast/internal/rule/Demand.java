package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.work.Guesses;

/**
 * What a node asks of an input.
 *
 * @param runs how often it is started
 * @param share of a run's rows
 */
public record Demand(double runs, double share) {
  /** Returns the share of a node's rows that its first row is. */
  public static double firstRow(NodeRows node) {
    return 1 / Math.max(1, node.rows());
  }

  /**
   * Returns the share of a node's rows that is read until one is above or below a value. That takes
   * a few rows for most values and all of them for some, and the guess lies midway on a log scale.
   */
  public static double untilInequalityHolds(NodeRows node, Guesses guesses) {
    return guesses.between(Math.sqrt(firstRow(node)), 1);
  }
}
