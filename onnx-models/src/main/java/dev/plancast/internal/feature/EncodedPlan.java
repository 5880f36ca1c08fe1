package dev.plancast.internal.feature;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.work.NodeWork;
import dev.plancast.internal.work.WorkEstimate;
import java.util.List;

/**
 * A plan as the network reads it. Immutable.
 *
 * @param steps one for each node of the plan, a parent before its children
 * @param nodes every encoded node, blank ones included, children before their parent
 * @param unfamiliar how many nodes are of a type, or read a table, that the model doesn't know
 */
public record EncodedPlan(
    WorkEstimate work, List<Step> steps, List<EncodedNode> nodes, int unfamiliar) {

  /**
   * One node of the plan, with its encoding.
   *
   * @param amounts its work of each kind, in milliseconds at the {@link WorkKind starting prices}
   * @param correctable whether the network may correct its rows
   * @param depth 0 at the root
   */
  public record Step(
      NodeWork work, EncodedNode encoded, float[] amounts, boolean correctable, int depth) {

    /** A node is taken to give at least this many rows, so that they have a log. */
    private static final double FEWEST_ROWS = 0.5;

    public NodeRows rows() {
      return work.rows();
    }

    /** Returns the log of the rows that the network corrects. */
    public float logRows() {
      return logRows(rows());
    }

    static float logRows(NodeRows rows) {
      return (float) Math.log(Math.max(FEWEST_ROWS, rows.rows()));
    }
  }

  /** Returns the steps of the sub-plan that starts at a position. */
  public List<Step> subPlan(int position) {
    int end = position + 1;
    while (end < steps.size() && steps.get(end).depth() > steps.get(position).depth()) {
      end++;
    }
    return steps.subList(position, end);
  }
}
