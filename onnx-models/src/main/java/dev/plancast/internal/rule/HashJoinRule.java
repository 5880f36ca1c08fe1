package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.PlanNode.Join;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.plan.PlannerCosts;
import java.util.List;

/**
 * A join that looks each outer row up in a hash table. With one side empty, it leaves the other.
 */
final class HashJoinRule extends JoinRule {
  /** Fewer expected rows than this are taken for none. */
  private static final double NO_ROWS = 0.01;

  @Override
  List<Demand> demands(NodeRun run, double done, NodeRows outer, NodeRows hash) {
    Join type = run.node().join();
    boolean keepsOuter = type == Join.LEFT || type == Join.ANTI || type == Join.FULL;
    boolean keepsInner = type == Join.RIGHT || type == Join.RIGHT_ANTI || type == Join.FULL;
    // The executor looks for a first outer row before it builds the table, if that is cheap.
    boolean skipsHash =
        outer.rows() < NO_ROWS
            && !keepsInner
            && !run.node().parallelism().aware()
            && (keepsOuter || outer.node().planned().startupCost() < hash.cost());
    boolean skipsOuter = !skipsHash && !keepsOuter && hash.rows() < NO_ROWS;
    return List.of(
        skipsOuter
            ? new Demand(run.runs(), Demand.firstRow(outer))
            : new Demand(run.runs() * rounds(hash), done),
        new Demand(skipsHash ? run.unlessMiscounted() : run.runs(), 1));
  }

  @Override
  public double bytesHeld(NodeRun run) {
    NodeRows hash = run.rows().child(Role.INNER);
    return hash == null ? 0 : NodeRule.bytesOf(hash);
  }

  /** A table that is joined to a hashed work table is read again in each round of the recursion. */
  private static double rounds(NodeRows hash) {
    NodeRows hashed = hash.child(Role.OUTER);
    return hashed != null && hashed.evidence() != null && hashed.node().isWorkTableScan()
        ? Math.max(1, Math.min(PlannerCosts.ASSUMED_COUNT, hashed.rows()))
        : 1;
  }
}
