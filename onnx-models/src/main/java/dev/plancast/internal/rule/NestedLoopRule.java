package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.Context;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Join;
import dev.plancast.internal.plan.PlanNode.Role;
import java.util.List;

/** A join that runs its inner side for each outer row. */
final class NestedLoopRule extends JoinRule {
  @Override
  public Context contextOf(PlanNode input, NodeInput before) {
    NodeRows outer = before.outer();
    return outer == null ? before.context() : before.context().forEach(outer.rows(), outer);
  }

  /** A consumer that stops within the first outer row's matches ends the inner side early too. */
  @Override
  List<Demand> demands(NodeRun run, double done, NodeRows outer, NodeRows inner) {
    double needed = outer.rows() * done;
    double started = Math.max(needed, Math.min(1, outer.rows()));
    double share = started > 0 ? needed / started : 1;
    return List.of(
        new Demand(run.runs(), done),
        new Demand(run.runs() * started, share * takenOfInner(run.rows(), outer, inner)));
  }

  @Override
  public double tested(NodeRun run, double read) {
    NodeRows inner = run.rows().child(Role.INNER);
    return inner == null ? read : read * inner.rows();
  }

  /** A semi or an anti join leaves its inner side at the first match. */
  private static double takenOfInner(NodeRows join, NodeRows outer, NodeRows inner) {
    Join type = join.node().join();
    if (type != Join.SEMI && type != Join.ANTI) {
      return 1;
    } else if (join.node().conditions().joinFilter().conjuncts().isEmpty()) {
      return Demand.firstRow(inner);
    }
    double kept = Math.min(1, join.rows() / Math.max(1, outer.rows()));
    // A row that has a match finds it halfway, on average.
    return 1 - (type == Join.SEMI ? kept : 1 - kept) / 2;
  }

  @Override
  double bound(NodeBound bound, PlanNode outerSide, PlanNode innerSide) {
    Join type = bound.node().join();
    // Only a left join is sure to pass on each outer row.
    double outer = type == Join.LEFT ? bound.streamedInputs() : bound.allInputs();
    double pairs = bound.walk().visit(innerSide, outer, NodeBound.NONE);
    bound.runSubPlans(pairs);
    return type == Join.SEMI || type == Join.ANTI
        ? outer
        : Math.max(outer, Math.min(pairs, matches(bound, innerSide, outer)));
  }
}
