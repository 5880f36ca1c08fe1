package dev.plancast.internal.inference;

import dev.plancast.internal.plan.PlanNode;
import java.util.List;

/**
 * What a scorer says of one plan. Immutable. Every figure is finite, and the times are above zero.
 *
 * @param spread the expected error of the log of the time, before calibration
 * @param cause why the plan is costly, as {@link dev.plancast.internal.work.Causes} words it, or
 *     empty
 * @param nodes every node of the plan, a parent before its children
 */
public record Prediction(
    double rows,
    double rowsProcessed,
    double millis,
    double millisLow,
    double millisHigh,
    double spread,
    Basis basis,
    double plannerRows,
    double plannerCost,
    String cause,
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
