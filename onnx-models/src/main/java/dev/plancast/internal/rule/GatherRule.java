package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.Context;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.plan.PlanNode;

/** The node that collects the rows of parallel workers. */
final class GatherRule extends PassRule {
  @Override
  public Context contextOf(PlanNode input, NodeInput before) {
    return before.context().gathered(before.node().parallelism().workers());
  }
}
