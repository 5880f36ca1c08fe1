package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.Context;
import dev.plancast.internal.cardinality.Count;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.plan.PlanNode;
import java.util.List;

/** A cache of a nested loop's inner side, which runs once for each key. */
final class MemoizeRule extends PassRule {
  /** Without samples, the distinct keys among some rows are taken to be this power of the rows. */
  private static final double DISTINCT_POWER = 0.75;

  @Override
  public Context contextOf(PlanNode input, NodeInput before) {
    Context context = before.context();
    Count keys = before.sources().counts().groups(context.outer(), before.node().keys());
    return context.withLoops(
        keys == null
            ? Math.pow(context.loops(), DISTINCT_POWER)
            : Math.min(context.loops(), keys.rows()));
  }

  @Override
  public List<Demand> demands(NodeRun run, double done) {
    return run.inputs().stream()
        .map(input -> new Demand(Math.min(run.runs(), input.loops()), done))
        .toList();
  }
}
