package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlannerCosts;
import dev.plancast.internal.plan.TableStatistics;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.PredicateParser;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Spells out the keys that reach a scan from an unnested list or from a subquery. The planner takes
 * them for average keys, and any such array for ten of them. Immutable.
 */
final class GivenKeys {
  private final NodeInput input;
  private final PlanNode.Conditions conditions;

  /** The subqueries that keys come from, and whether a key can come from several of their rows. */
  private final Map<LogicalPlan, LogicalPlan.JoinType> sources = new LinkedHashMap<>();

  private double shareOfLoop = 1;
  private double keys = 1;
  private double onPlanned = 1;

  GivenKeys(NodeInput input) {
    this.input = input;
    PlanNode.Conditions printed = input.node().conditions();
    this.conditions =
        new PlanNode.Conditions(
            spelledOut(printed.access()), printed.joinFilter(), spelledOut(printed.filter()));
  }

  /** Returns the scan's conditions, with a list or a subquery's column in place of such a key. */
  PlanNode.Conditions conditions() {
    return conditions;
  }

  /** Returns the most keys that one loop gets where a condition now reads as if it got one. */
  double keys() {
    return keys;
  }

  /** Returns the factor on the planner's rows for the length of the arrays, and for common keys. */
  double onPlanned() {
    return onPlanned;
  }

  /** Returns one loop's rows of a scan with these conditions. */
  LogicalPlan close(LogicalPlan scan) {
    LogicalPlan closed = scan;
    for (Map.Entry<LogicalPlan, LogicalPlan.JoinType> source : sources.entrySet()) {
      closed =
          Objects.requireNonNullElse(
              closed.join(source.getKey(), source.getValue(), List.of()), closed);
    }
    return closed.scaled(shareOfLoop);
  }

  private Predicate spelledOut(Predicate condition) {
    List<Predicate> terms = new ArrayList<>(condition.conjuncts());
    terms.replaceAll(
        term ->
            term instanceof Predicate.Comparison equal && equal.operator() == Operator.EQUAL
                ? spelledOut(equal)
                : term);
    return terms.equals(condition.conjuncts()) ? condition : new Predicate.And(terms);
  }

  private Predicate spelledOut(Predicate.Comparison equal) {
    Predicate.Quantified listed = input.sources().functions().asList(equal);
    if (listed != null) {
      shareOfLoop /= listed.values().size();
      onPlanned *= againstAverage(listed);
      return listed;
    }
    boolean array =
        equal.left() instanceof Expression.Call call
            && call.name().equals(Expression.Call.EQUALS_ANY);
    List<Expression> sides =
        array ? ((Expression.Call) equal.left()).arguments() : List.of(equal.left(), equal.right());
    NodeRows subquery = input.sources().subPlans().resultOf(sides.get(1));
    if (subquery == null || (array && !equal.right().equals(new Constant("true", "")))) {
      return equal;
    }
    double rows = Math.max(1, subquery.rows());
    // One row may itself be an array, of a length that nothing shows.
    onPlanned *=
        array && subquery.node().planned().rows() > 1 ? rows / PlannerCosts.ASSUMED_COUNT : 1;
    Expression.Column key = keyOf(subquery);
    if (key == null || Leaves.key(sides.get(0)) == null) {
      return equal;
    }
    keys *= array ? rows : 1;
    shareOfLoop /= array ? 1 : rows;
    return new Predicate.Comparison(sides.get(0), Operator.EQUAL, key);
  }

  /** Returns how many times the rows of an average key these keys have, by {@code pg_stats}. */
  private double againstAverage(Predicate.Quantified list) {
    TableStatistics statistics = input.sources().plan().statistics();
    PlanNode.Target target = input.node().target();
    Expression.Column key = Leaves.key(list.left());
    TableStatistics.OfColumn column =
        key == null ? null : statistics.column(target, key.name()).orElse(null);
    if (column == null || column.rows().isEmpty()) {
      return 1;
    }
    double common = column.rows().values().stream().mapToDouble(rows -> rows).sum();
    double all = Math.max(common, statistics.table(target).map(Table::rows).orElse(0.0));
    double average = all / (column.rows().size() + (all - common) / column.mean());
    return Leaves.listedValues(list).stream()
            .mapToDouble(value -> column.rows().getOrDefault(value.text(), column.mean()))
            .average()
            .orElse(average)
        / average;
  }

  /** Adds a subquery to the sources if it gives one sampled column, and returns that. */
  private Expression.@Nullable Column keyOf(NodeRows subquery) {
    LogicalPlan shape = subquery.shape();
    List<Expression> output = PredicateParser.parseKeys(subquery.node().computed().output());
    Expression.Column printed = output.size() == 1 ? Leaves.key(output.get(0)) : null;
    if (shape == null
        || printed == null
        || shape.grouping() != null
        || !shape.isClosed()
        || !shape.isSampled(shape.resolve(printed))) {
      return null;
    }
    Expression.Column key = shape.resolve(printed);
    boolean unique =
        shape.members().size() == 1
            && shape.members().get(0).selection().sample().table().isUnique(List.of(key.name()));
    // Two scans may get their keys from one subquery.
    String name = subquery.node().subplan() + input.node().target().alias();
    sources.put(shape.named(name), unique ? LogicalPlan.JoinType.INNER : LogicalPlan.JoinType.SEMI);
    return LogicalPlan.within(name, key);
  }
}
