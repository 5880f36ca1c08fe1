package dev.plancast.internal.estimate.skip;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Puts other keys into a plan, so that a trained model can look them up in its samples. Immutable.
 *
 * @param columns those whose constants may be replaced
 */
record Rebinding(Set<String> columns, Map<String, String> replacements) {
  Plan apply(Plan plan) {
    return plan.withRoot(apply(plan.root()));
  }

  private PlanNode apply(PlanNode node) {
    PlanNode.Conditions old = node.conditions();
    return new PlanNode(
        node.operation(),
        node.type(),
        node.role(),
        node.subplan(),
        node.target(),
        node.join(),
        node.parallelism(),
        new PlanNode.Conditions(apply(old.access()), apply(old.joinFilter()), apply(old.filter())),
        node.keys(),
        node.computed(),
        node.planned(),
        node.actual(),
        node.children().stream().map(this::apply).toList());
  }

  private Predicate apply(Predicate term) {
    if (term instanceof Predicate.And and) {
      return new Predicate.And(and.terms().stream().map(this::apply).toList());
    } else if (term instanceof Predicate.Or or) {
      return new Predicate.Or(or.terms().stream().map(this::apply).toList());
    } else if (term instanceof Predicate.Comparison pair && isKey(pair.left(), pair.operator())) {
      return new Predicate.Comparison(pair.left(), pair.operator(), apply(pair.right()));
    } else if (term instanceof Predicate.Quantified list && isKey(list.left(), list.operator())) {
      List<Expression> values = list.values().stream().map(this::apply).toList();
      return new Predicate.Quantified(list.left(), list.operator(), list.all(), values);
    }
    return term;
  }

  private Expression apply(Expression value) {
    return value instanceof Expression.Constant constant && constant.text() != null
        ? new Expression.Constant(
            replacements.getOrDefault(constant.text(), constant.text()), constant.type())
        : value;
  }

  private boolean isKey(Expression side, Operator operator) {
    return operator == Operator.EQUAL
        && ScanEqualities.columns(side).anyMatch(column -> columns.contains(column.name()));
  }
}
