package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.PlanNode;
import java.util.List;

/** A join of two sorted inputs, which ends when either does. */
final class MergeJoinRule extends JoinRule {
  @Override
  List<Demand> demands(NodeRun run, double done, NodeRows outer, NodeRows inner) {
    return List.of(
        new Demand(run.runs(), done * taken(run.node(), outer, inner)),
        new Demand(run.runs(), done * taken(run.node(), inner, outer)));
  }

  /** The planner knows both ranges of keys, and charges for no more of a side than is read. */
  private static double taken(PlanNode join, NodeRows side, NodeRows other) {
    PlanNode.Planned planned = side.node().planned();
    double running = planned.totalCost() - planned.startupCost();
    double charged =
        join.planned().totalCost()
            - planned.startupCost()
            - (other.cost() > side.cost() ? 0 : other.cost());
    return charged < running ? Math.max(Demand.firstRow(side), charged / running) : 1;
  }
}
