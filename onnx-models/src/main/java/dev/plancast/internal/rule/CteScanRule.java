package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeRows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A scan of a materialized CTE, which runs as far as its readers go. */
final class CteScanRule extends SubqueryRule {
  @Override
  @Nullable NodeRows source(NodeInput input) {
    return input.sources().subPlans().cte(input.node().target().cte());
  }

  @Override
  public List<Demand> demands(NodeRun run, double done) {
    run.uses()
        .readCte(run.node().target().cte(), run.guesses().once(run.runs(), run.runs()) * done);
    return super.demands(run, done);
  }

  @Override
  public double bytesHeld(NodeRun run) {
    return NodeRule.bytesOf(run.rows());
  }

  @Override
  public double bound(NodeBound bound) {
    return bound.handle(bound.loops() * bound.walk().rowsOf("CTE " + bound.node().target().cte()));
  }
}
