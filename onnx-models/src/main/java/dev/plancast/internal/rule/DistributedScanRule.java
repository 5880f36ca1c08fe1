package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.PlanNode;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A scan of Citus. Its inputs are the plans of those of its tasks that EXPLAIN shows. */
final class DistributedScanRule implements NodeRule {
  /** Citus runs this many tasks at once on a server, by default. */
  private static final double CONCURRENT_TASKS = 16;

  /** The scan's own figure is a constant. */
  @Override
  public NodeOutput rows(NodeInput input) {
    double[] shown =
        input.children().stream()
            .filter(child -> child.node().isInput())
            .mapToDouble(NodeRows::rows)
            .toArray();
    double rows =
        Arrays.stream(shown).average().orElse(0)
            * Math.max(shown.length, input.node().parallelism().tasks());
    return NodeOutput.of(rows, rows);
  }

  /** The coordinator stores every task's rows first. */
  @Override
  public boolean blocks(PlanNode node) {
    return true;
  }

  /** In the bad case the tasks run one after another. */
  @Override
  public List<Demand> demands(NodeRun run, double done) {
    int shown = run.inputs().size();
    double tasks = Math.max(shown, run.node().parallelism().tasks());
    double inTurn = run.guesses().between(Math.ceil(tasks / CONCURRENT_TASKS), tasks);
    return Collections.nCopies(shown, new Demand(run.runs() * inTurn / shown, 1));
  }
}
