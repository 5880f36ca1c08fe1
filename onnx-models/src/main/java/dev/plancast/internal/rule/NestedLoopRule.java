package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.Context;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Join;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import java.util.List;

/** A join that runs its inner side for each outer row. */
final class NestedLoopRule extends JoinRule {
  @Override
  public Context contextOf(PlanNode input, NodeInput before) {
    NodeRows outer = before.outer();
    return outer == null ? before.context() : before.context().forEach(outer.rows(), outer);
  }

  /** At worst, an inner side with a condition that samples can't judge matches no outer row. */
  @Override
  public double done(NodeRun run) {
    NodeRows inner = run.rows().child(Role.INNER);
    boolean mayDropAll =
        inner != null
            && run.node().join() != Join.LEFT
            && (inner.evidence() == null || inner.unjudged() > 0)
            && inner.node().anyMatch(PlanNode::hasFilter);
    return mayDropAll ? run.guesses().between(run.wanted(), 1) : run.doneIfEven();
  }

  /** A consumer that stops within the first outer row's matches ends the inner side early too. */
  @Override
  List<Demand> demands(NodeRun run, double done, NodeRows outer, NodeRows inner) {
    double needed = outer.rows() * done;
    double started = Math.max(needed, Math.min(1, outer.rows()));
    double share = started > 0 ? needed / started : 1;
    return List.of(
        new Demand(run.runs(), done),
        new Demand(run.runs() * started, share * takenOfInner(run, outer, inner)));
  }

  @Override
  public double tested(NodeRun run, double read) {
    NodeRows inner = run.rows().child(Role.INNER);
    return inner == null ? read : read * inner.rows();
  }

  /** A semi or an anti join leaves its inner side at the first match. */
  private static double takenOfInner(NodeRun run, NodeRows outer, NodeRows inner) {
    Join type = run.node().join();
    List<Predicate> terms = run.node().conditions().joinFilter().conjuncts();
    if (type != Join.SEMI && type != Join.ANTI) {
      return 1;
    } else if (terms.isEmpty()) {
      return Demand.firstRow(inner);
    } else if (terms.stream()
        .allMatch(
            term ->
                term instanceof Predicate.Comparison it
                    && it.operator() != Operator.EQUAL
                    && !it.operator().isPattern())) {
      return Demand.untilInequalityHolds(inner, run.guesses());
    }
    double kept = Math.min(1, run.rows().rows() / Math.max(1, outer.rows()));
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
