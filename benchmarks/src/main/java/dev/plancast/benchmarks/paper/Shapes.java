package dev.plancast.benchmarks.paper;

import dev.plancast.benchmarks.baseline.Nodes;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import java.util.List;
import java.util.Set;

/** Sorts queries into the paper's workloads. */
final class Shapes {

  private static final Set<String> STRING_TYPES = Set.of("text", "character varying", "bpchar");
  private static final Set<Operation> CHANGE_THE_COUNT =
      Set.of(
          Operation.PLAIN_AGGREGATE,
          Operation.SORTED_AGGREGATE,
          Operation.HASHED_AGGREGATE,
          Operation.GROUP,
          Operation.UNIQUE,
          Operation.LIMIT);

  private Shapes() {}

  static boolean hasString(Plan plan) {
    return Nodes.of(plan.root()).stream()
        .flatMap(node -> Nodes.terms(node).stream())
        .anyMatch(Shapes::hasString);
  }

  /** Tells whether a query's rows are just those of one table that pass a test on a string. */
  static boolean filtersOneTableByString(Plan plan) {
    List<PlanNode> nodes = Nodes.of(plan.root());
    return nodes.stream().filter(Nodes::isScan).count() == 1
        && nodes.stream().map(PlanNode::operation).noneMatch(CHANGE_THE_COUNT::contains)
        && hasString(plan);
  }

  private static boolean hasString(Predicate predicate) {
    if (predicate instanceof Predicate.And and) {
      return and.terms().stream().anyMatch(Shapes::hasString);
    }
    if (predicate instanceof Predicate.Or or) {
      return or.terms().stream().anyMatch(Shapes::hasString);
    }
    if (predicate instanceof Predicate.Quantified list) {
      return list.values().stream().anyMatch(Shapes::isString);
    }
    return predicate instanceof Predicate.Comparison comparison && isString(comparison.right());
  }

  private static boolean isString(Expression value) {
    return value instanceof Expression.Constant constant && STRING_TYPES.contains(constant.type());
  }
}
