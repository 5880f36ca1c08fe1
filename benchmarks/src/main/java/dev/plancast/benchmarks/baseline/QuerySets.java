package dev.plancast.benchmarks.baseline;

import dev.plancast.internal.cardinality.Leaves;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A query as MSCN sees it: sets, with no plan shape and none of the planner's figures. */
final class QuerySets {

  /** The paper's sample size. */
  static final int BITMAP_ROWS = 1_000;

  enum Kind {
    TABLE,
    JOIN,
    PREDICATE,
    /** Grouping, sorting and limits, which the published MSCN's queries don't have. */
    CLAUSE
  }

  /**
   * A member of a set.
   *
   * @param names what is encoded one-hot; a predicate's first is its column
   * @param operand a predicate's constant, or empty
   * @param bitmap which of a table's sampled rows pass its conditions
   */
  record Member(Kind kind, List<String> names, String operand, BitSet bitmap) {}

  private final Snapshot snapshot;
  private final Map<String, String> tableByAlias = new HashMap<>();
  private final List<Member> members = new ArrayList<>();

  private QuerySets(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  static List<Member> of(Plan plan, Snapshot snapshot) {
    QuerySets sets = new QuerySets(snapshot);
    List<PlanNode> nodes = Nodes.of(plan.root());
    List<PlanNode> scans = nodes.stream().filter(Nodes::isScan).toList();
    scans.forEach(scan -> sets.tableByAlias.put(scan.target().alias(), scan.target().relation()));
    scans.forEach(sets::addTable);
    for (PlanNode node : nodes) {
      Nodes.terms(node).forEach(term -> sets.addTerm(node, term, "AND"));
      sets.addClause(node);
    }
    return sets.members;
  }

  private void addTable(PlanNode scan) {
    BitSet bitmap =
        snapshot
            .catalog()
            .find(scan.target().schema(), scan.target().relation())
            .flatMap(table -> snapshot.sample(table.name()))
            .map(sample -> bitmap(scan, sample))
            .orElseGet(BitSet::new);
    members.add(new Member(Kind.TABLE, List.of(scan.target().relation()), "", bitmap));
  }

  private static BitSet bitmap(PlanNode scan, TableSample sample) {
    BitSet bitmap = new BitSet();
    bitmap.set(0, Math.min(BITMAP_ROWS, sample.size()));
    for (Predicate term : Nodes.terms(scan)) {
      if (Leaves.of(term).stream().allMatch(leaf -> isOwn(scan, leaf))) {
        sample.matches(term).ifPresent(rows -> bitmap.and(BitSet.valueOf(rows)));
      }
    }
    return bitmap;
  }

  private static boolean isOwn(PlanNode scan, Expression leaf) {
    return leaf instanceof Column column
        && (column.alias().isEmpty() || column.alias().equals(scan.target().alias()));
  }

  private void addTerm(PlanNode node, Predicate term, String connective) {
    if (term instanceof Predicate.And and) {
      and.terms().forEach(inner -> addTerm(node, inner, connective));
    } else if (term instanceof Predicate.Or or) {
      or.terms().forEach(inner -> addTerm(node, inner, "OR"));
    } else if (term instanceof Predicate.Not not) {
      addTerm(node, not.term(), "NOT");
    } else if (term instanceof Predicate.NullTest test) {
      String operator = test.negated() ? "IS NOT NULL" : "IS NULL";
      add(Kind.PREDICATE, "", name(node, test.operand()), operator, connective);
    } else if (term instanceof Predicate.Quantified list) {
      String operator = list.operator().symbol() + " list of " + list.values().size();
      String first = list.values().isEmpty() ? "" : text(list.values().get(0));
      add(Kind.PREDICATE, first, name(node, list.left()), operator, connective);
    } else if (term instanceof Predicate.Comparison comparison) {
      String left = name(node, comparison.left());
      String operator = comparison.operator().symbol();
      if (Leaves.column(comparison.right()) == null) {
        add(Kind.PREDICATE, text(comparison.right()), left, operator, connective);
      } else {
        String right = name(node, comparison.right());
        add(
            Kind.JOIN,
            "",
            left.compareTo(right) < 0 ? left + "=" + right : right + "=" + left,
            operator);
      }
    }
  }

  private void addClause(PlanNode node) {
    switch (node.operation()) {
      case SORTED_AGGREGATE, HASHED_AGGREGATE, GROUP ->
          node.keys().forEach(key -> add(Kind.CLAUSE, "", "GROUP BY", name(node, key)));
      case PLAIN_AGGREGATE, SORT, UNIQUE, LIMIT, WINDOW, SET_OPERATION, APPEND ->
          add(Kind.CLAUSE, "", node.operation().name());
      default -> {}
    }
  }

  private void add(Kind kind, String operand, String... names) {
    members.add(new Member(kind, List.of(names), operand, new BitSet()));
  }

  private String name(PlanNode node, Expression expression) {
    Column column = Leaves.column(expression);
    if (column == null) {
      return "expression";
    }
    return tableByAlias.getOrDefault(column.alias(), node.target().relation())
        + "."
        + column.name();
  }

  private static String text(Expression operand) {
    return operand instanceof Constant constant ? Objects.toString(constant.text(), "") : "";
  }
}
