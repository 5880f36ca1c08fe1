package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.Count;
import dev.plancast.internal.cardinality.GroupCounter;
import dev.plancast.internal.cardinality.GroupSizes;
import dev.plancast.internal.cardinality.LogicalPlan;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.plan.PlannerCosts;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** An aggregate, a GROUP BY or a DISTINCT. */
final class GroupRule implements NodeRule {
  /** The planner's guess at what one condition of HAVING keeps. */
  private static final double HAVING_SHARE = 1.0 / 3;

  @Override
  public NodeOutput rows(NodeInput input) {
    NodeRows outer = input.outer();
    if (outer == null) {
      return input.scaled();
    }
    PlanNode node = input.node();
    int having = node.conditions().filter().conjuncts().size();
    double planned = input.plannedRows();
    if (node.operation() == Operation.PLAIN_AGGREGATE) {
      return NodeOutput.of(planned, outer.rows())
          .within(having == 0 ? 1 : 0, Math.max(1, planned))
          .withUnjudged(having);
    }
    LogicalPlan shape = outer.shape();
    List<Expression> keys = keys(node);
    Count groups = shape == null ? null : input.sources().counts().groups(shape, keys);
    if (shape == null || groups == null) {
      // Groups follow their input to the extent that each has few rows.
      double plannedGroups =
          Math.min(planned / plannedShare(node), Math.max(planned, outer.node().planned().rows()));
      double sparseness = Math.min(1, plannedGroups / Math.max(1, outer.node().planned().rows()));
      double all = plannedGroups * Math.pow(outer.ratio(), sparseness);
      all = outer.ratio() < 1 ? Math.min(all, outer.rows()) : all;
      double mean = ungrouped(outer) / Math.max(1, all);
      return NodeOutput.of(
              all * kept(node, size -> GroupSizes.shareAbove(size, mean)), outer.rows())
          .withUnjudged(having);
    }
    if (input.processes() > 1 || node.parallelism().partial()) {
      return NodeOutput.of(GroupCounter.occupied(groups.rows(), outer.rows()), outer.rows())
          .from(shape, null);
    }
    double kept =
        kept(
            node,
            size ->
                input
                    .sources()
                    .counts()
                    .shareAbove(size, shape, keys, groups.rows(), ungrouped(outer)));
    // A join to the groups must also lose those that conditions which samples can't judge took
    // away.
    Count unscaled =
        shape.scale() < 1 ? input.sources().counts().groups(shape.withScale(1), keys) : null;
    Count all = unscaled == null || unscaled.rows() <= groups.rows() ? groups : unscaled;
    double share = all.rows() > 0 ? kept * groups.rows() / all.rows() : kept;
    return NodeOutput.of(groups.rows() * kept, outer.rows())
        .from(
            shape.grouped(new LogicalPlan.Grouping(shape.columns(keys), all, share)),
            groups.times(kept))
        .withUnjudged(having);
  }

  @Override
  public boolean blocks(PlanNode node) {
    return node.operation() == Operation.PLAIN_AGGREGATE
        || node.operation() == Operation.HASHED_AGGREGATE;
  }

  @Override
  public double done(NodeRun run) {
    if (blocks(run.node())) {
      return 1;
    }
    // At worst, the groups that HAVING drops come first.
    return run.node().hasFilter() ? run.guesses().between(run.wanted(), 1) : run.wanted();
  }

  @Override
  public double tested(NodeRun run, double read) {
    return run.given() / HAVING_SHARE;
  }

  @Override
  public double bytesHeld(NodeRun run) {
    return run.node().operation() == Operation.HASHED_AGGREGATE ? NodeRule.bytesOf(run.rows()) : 0;
  }

  /** Returns the share of the groups that HAVING keeps, given the share above each size. */
  private static double kept(PlanNode node, DoubleUnaryOperator above) {
    double kept = 1;
    for (Predicate term : node.conditions().filter().conjuncts()) {
      kept *=
          term instanceof Predicate.Comparison test && isCountTest(test)
              ? kept(
                  test.operator(),
                  Double.parseDouble(String.valueOf(((Constant) test.right()).text())),
                  above)
              : HAVING_SHARE;
    }
    return kept;
  }

  private static double kept(Operator operator, double count, DoubleUnaryOperator above) {
    return switch (operator) {
      case GREATER -> above.applyAsDouble(count);
      case GREATER_OR_EQUAL -> above.applyAsDouble(count - 1);
      case LESS -> 1 - above.applyAsDouble(count - 1);
      case LESS_OR_EQUAL -> 1 - above.applyAsDouble(count);
      case EQUAL -> above.applyAsDouble(count - 1) - above.applyAsDouble(count);
      default -> 1 - kept(Operator.EQUAL, count, above);
    };
  }

  private static boolean isCountTest(Predicate.Comparison test) {
    return test.left() instanceof Expression.Call call
        && call.name().equals("count")
        && call.arguments().stream().allMatch(Expression.Column.class::isInstance)
        && test.right() instanceof Constant count
        && String.valueOf(count.text()).matches("\\d{1,15}");
  }

  /** Returns the share of the groups that the planner took HAVING to keep. */
  private static double plannedShare(PlanNode node) {
    double share = 1;
    for (Predicate term : node.conditions().filter().conjuncts()) {
      boolean equal =
          term instanceof Predicate.Comparison test
              && isCountTest(test)
              && test.operator() == Operator.EQUAL;
      share *= equal ? PlannerCosts.EQUAL_SHARE : HAVING_SHARE;
    }
    return share;
  }

  /**
   * Returns the rows that are grouped, which for a split aggregate are those of its first stage.
   */
  private static double ungrouped(NodeRows input) {
    for (NodeRows node = input; node != null; node = node.child(Role.OUTER)) {
      if (node.node().parallelism().partial()) {
        return node.read() * node.processes();
      }
    }
    return input.rows() * input.processes();
  }

  /** A unique node prints no keys, so they are those of the sort below it. */
  private static List<Expression> keys(PlanNode node) {
    PlanNode input = node.child(Role.OUTER);
    return node.keys().isEmpty() && node.operation() != Operation.HASHED_AGGREGATE && input != null
        ? keys(input)
        : node.keys();
  }

  @Override
  public double bound(NodeBound bound) {
    int sets = bound.node().computed().groupingSets();
    double rows = bound.handle(sets * bound.allInputs());
    // The empty set gives a row for no input too.
    return bound.node().operation() == Operation.PLAIN_AGGREGATE
        ? sets * bound.loops()
        : rows + (sets - 1) * bound.loops();
  }
}
