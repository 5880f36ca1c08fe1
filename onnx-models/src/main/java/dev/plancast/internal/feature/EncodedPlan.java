package dev.plancast.internal.feature;

import dev.plancast.internal.cardinality.Flow;
import java.util.List;

/**
 * A plan as the network reads it. Immutable.
 *
 * @param steps one for each node of the plan, a parent before its children
 * @param nodes every encoded node, blank ones included, children before their parent
 * @param strange how many nodes are of a type, or read a table, that the model doesn't know
 */
public record EncodedPlan(List<Step> steps, List<EncodedNode> nodes, int strange) {

  /**
   * One node of the plan, with its encoding.
   *
   * @param depth 0 at the root
   */
  public record Step(Flow flow, EncodedNode encoded, int depth) {}

  /** Returns the steps of the sub-plan that starts at a position. */
  public List<Step> subPlan(int position) {
    int end = position + 1;
    while (end < steps.size() && steps.get(end).depth() > steps.get(position).depth()) {
      end++;
    }
    return steps.subList(position, end);
  }
}
