package dev.plancast.internal.rule;

import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlannerCosts;

/** A list of VALUES, whose rows the planner has counted. */
final class ValuesRule implements NodeRule {

  @Override
  public double bound(NodeBound bound) {
    // With a filter, the planner's figure is a guess at the rows that pass. Each row costs it this
    // much.
    PlanNode node = bound.node();
    double listed = node.hasFilter() ? Math.ceil(node.planned().totalCost() / PlannerCosts.ROW) : 0;
    return bound.handle(bound.loops() * Math.max(listed, node.planned().rows()));
  }
}
