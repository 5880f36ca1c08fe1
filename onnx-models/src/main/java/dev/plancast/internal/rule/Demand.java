package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.NodeRows;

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
}
