package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.PlanNode;
import java.util.List;

/**
 * A join of two sorted inputs. It passes over the keys of one that come before the other's first,
 * and ends with either. The planner knows both ranges of keys, so its costs show how much that is.
 */
final class MergeJoinRule extends JoinRule {
  @Override
  List<Demand> demands(NodeRun run, double done, NodeRows outer, NodeRows inner) {
    return List.of(demand(run, done, outer, inner), demand(run, done, inner, outer));
  }

  private static Demand demand(NodeRun run, double done, NodeRows side, NodeRows other) {
    PlanNode.Planned join = run.node().planned();
    double startup = side.node().planned().startupCost();
    double running = running(side);
    double charged = join.totalCost() - startup - (other.cost() > side.cost() ? 0 : other.cost());
    double end = charged < running ? Math.max(Demand.firstRow(side), charged / running) : 1;
    double passedOver = join.startupCost() - startup - other.node().planned().startupCost();
    double start = running > running(other) ? Math.min(end, Math.max(0, passedOver) / running) : 0;
    return new Demand(run.runs(), start + done * (end - start));
  }

  private static double running(NodeRows side) {
    return side.node().planned().totalCost() - side.node().planned().startupCost();
  }
}
