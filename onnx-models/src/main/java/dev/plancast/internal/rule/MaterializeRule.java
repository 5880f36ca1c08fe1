package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.Context;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.plan.PlanNode;
import java.util.List;

/** A store of its input's rows, which are computed once however often they are read. */
final class MaterializeRule extends PassRule {
  @Override
  public Context contextOf(PlanNode input, NodeInput before) {
    return before.context().withLoops(Math.min(1, before.context().loops()));
  }

  @Override
  public List<Demand> demands(NodeRun run, double done) {
    return run.inputs().stream()
        .map(input -> new Demand(Math.min(run.runs(), 1), run.runs() > 1 ? 1 : done))
        .toList();
  }

  @Override
  public double bytesHeld(NodeRun run) {
    return NodeRule.bytesOf(run.rows());
  }
}
