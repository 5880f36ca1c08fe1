package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.JoinRows;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.predicate.Predicate;
import java.util.ArrayList;
import java.util.List;

/** What the ways to join two inputs have in common. */
abstract class JoinRule implements NodeRule {
  /** The planner's guess at the share of the matching pairs that a join's other conditions keep. */
  private static final double KEPT_SHARE = 0.5;

  @Override
  public NodeOutput rows(NodeInput input) {
    return JoinRows.estimate(input);
  }

  @Override
  public final List<Demand> demands(NodeRun run, double done) {
    List<NodeRows> sides = run.inputs();
    return sides.size() == 2
        ? demands(run, done, sides.get(0), sides.get(1))
        : NodeRule.super.demands(run, done);
  }

  /** Returns what is asked of the outer side, and of the inner. */
  abstract List<Demand> demands(NodeRun run, double done, NodeRows outer, NodeRows inner);

  @Override
  public double tested(NodeRun run, double read) {
    return run.given() / KEPT_SHARE;
  }

  @Override
  public double bound(NodeBound bound) {
    PlanNode outer = bound.node().child(Role.OUTER);
    PlanNode inner = bound.node().child(Role.INNER);
    return outer == null || inner == null
        ? NodeRule.super.bound(bound)
        : bound.handle(bound(bound, outer, inner));
  }

  /** Adds the work of both sides, each of which is read once, and returns the join's most rows. */
  double bound(NodeBound bound, PlanNode outerSide, PlanNode innerSide) {
    double outer = bound.walk().visit(outerSide, bound.loops(), NodeBound.NONE);
    double inner = bound.walk().visit(innerSide, bound.loops(), NodeBound.NONE);
    double matches =
        Math.min(
            outer * inner / bound.loops(),
            Math.min(matches(bound, innerSide, outer), matches(bound, outerSide, inner)));
    return switch (bound.node().join()) {
      case INNER -> matches;
      case LEFT -> matches + outer;
      case RIGHT -> matches + inner;
      case FULL -> matches + outer + inner;
      case SEMI, ANTI -> outer;
      case RIGHT_SEMI, RIGHT_ANTI -> inner;
    };
  }

  /** Returns how many rows of one side match so many of the other, if that side is one table. */
  static double matches(NodeBound join, PlanNode side, double rows) {
    PlanNode below = side.child(Role.OUTER);
    if (below != null && NodeRules.of(side) instanceof PassRule) {
      return matches(join, below, rows);
    }
    List<Predicate> terms = new ArrayList<>(join.node().conditions().access().conjuncts());
    terms.addAll(join.node().conditions().joinFilter().conjuncts());
    return side.scansTable() ? join.walk().tables().matches(side, terms, rows) : NodeBound.NONE;
  }
}
