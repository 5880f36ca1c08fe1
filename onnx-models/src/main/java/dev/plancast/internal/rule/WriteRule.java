package dev.plancast.internal.rule;

import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.work.HiddenCost;

/** An INSERT, UPDATE, DELETE or MERGE. */
final class WriteRule implements NodeRule {
  @Override
  public boolean blocks(PlanNode node) {
    return true;
  }

  @Override
  public HiddenCost writing(NodeRun run) {
    return run.writes()
        .of(
            run.rows(),
            run.statistics().targets().get(run.node().target().relation()),
            run.runs(),
            run.guesses());
  }

  @Override
  public double bound(NodeBound bound) {
    double rows = bound.allInputs();
    bound.walk().tables().write(bound.node(), rows);
    return bound.handle(rows);
  }
}
