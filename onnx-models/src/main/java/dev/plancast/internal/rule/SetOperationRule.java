package dev.plancast.internal.rule;

import dev.plancast.internal.plan.PlanNode;

/** An INTERSECT or an EXCEPT. */
final class SetOperationRule implements NodeRule {
  @Override
  public double done(NodeRun run) {
    return 1;
  }

  /** From PostgreSQL 18 it has two inputs. */
  @Override
  public double bound(NodeBound bound) {
    double rows = 0;
    for (PlanNode input : bound.node().children()) {
      rows += input.isInput() ? bound.walk().visit(input, bound.loops(), NodeBound.NONE) : 0;
    }
    return bound.handle(rows);
  }
}
