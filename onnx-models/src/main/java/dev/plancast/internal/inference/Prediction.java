package dev.plancast.internal.inference;

import dev.plancast.internal.plan.PlanNode;
import java.util.List;

/**
 * What a scorer says of one plan. Immutable. Every figure is finite, and the times are above zero.
 *
 * @param nodes every node of the plan, a parent before its children
 */
public record Prediction(
    double rows,
    double rowsProcessed,
    double millis,
    double millisLow,
    double millisHigh,
    Basis basis,
    double plannerRows,
    double plannerCost,
    List<Node> nodes) {

  /** Where the figures come from. */
  public enum Basis {
    MODEL,
    BUILTIN,
    PLANNER
  }

  /**
   * The figures for one node.
   *
   * @param depth 0 at the root
   * @param rows for one loop, as the planner's figure is
   * @param millis the node's own share of the time, over all loops and without its children
   */
  public record Node(PlanNode node, int depth, double rows, double millis) {}
}
