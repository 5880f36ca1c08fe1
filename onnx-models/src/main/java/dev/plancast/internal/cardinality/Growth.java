package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.LogicalPlan.Equality;
import dev.plancast.internal.cardinality.LogicalPlan.JoinType;
import dev.plancast.internal.cardinality.LogicalPlan.Member;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.TableSample;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What tables have gained since they were sampled. New rows are taken to be like the old ones, but
 * with new values for a unique key. Threads may share one.
 */
final class Growth {

  /** Past this factor, in either direction, a sample is of some other table. */
  private static final double MOST = 10;

  /** The planner is seldom off by this factor on a whole table or a range. */
  private static final double OUTGROWN = 1.3;

  /** On a small range, the planner is often off by this many rows. */
  private static final double NOISE_ROWS = 100;

  private final Map<TableName, Double> factors = new ConcurrentHashMap<>();

  private final Catalog catalog;

  Growth(Catalog catalog) {
    this.catalog = catalog;
  }

  /** Notes a table's growth. A partition's adds to that of its root. */
  void set(TableName table, double factor) {
    factors.put(table, factor);
    catalog
        .rootOf(table.schema(), table.name())
        .filter(root -> root.rows() > 0)
        .ifPresent(this::addUp);
  }

  private void addUp(Table root) {
    double rows = 0;
    for (TableName partition : root.partitions()) {
      double sampled = catalog.find(partition).map(Table::rows).orElse(0.0);
      rows += sampled > 0 ? sampled * of(partition) : 0;
    }
    factors.put(root.name(), rows / root.rows());
  }

  boolean leavesUsable(TableName table) {
    double factor = of(table);
    return factor >= 1 / MOST && factor <= MOST;
  }

  double of(TableName table) {
    return factors.getOrDefault(table, 1.0);
  }

  /** Returns the factor by which a shape's rows have grown. */
  double of(LogicalPlan shape) {
    if (factors.isEmpty() || shape.grouping() != null) {
      return 1;
    }
    List<Member> members = inJoinOrder(shape);
    double factor = 1;
    for (int i = 0; i < members.size(); i++) {
      Member member = members.get(i);
      double ofKeys = 0;
      for (Member earlier : members.subList(0, i)) {
        ofKeys = Math.max(ofKeys, ofKey(shape, member, earlier));
        ofKeys = Math.max(ofKeys, ofKey(shape, earlier, member));
      }
      // More keys share out the partners, and an outer join keeps the rows that are left with none.
      double joined = of(table(member).name()) / (ofKeys == 0 ? 1 : ofKeys);
      factor *= member.joinType() == JoinType.LEFT ? Math.max(1, joined) : joined;
    }
    return factor;
  }

  /** Tells whether any of these keys is of a table whose size has changed. */
  boolean touches(LogicalPlan shape, List<Expression> keys) {
    return !factors.isEmpty()
        && keys.stream()
            .map(key -> shape.owner(Leaves.of(key), ""))
            .anyMatch(member -> member != null && of(table(member).name()) != 1);
  }

  /** Tells whether a condition that no sampled row passes is best left to the planner. */
  boolean mayAskForNewRows(TableSample sample, Predicate term, Restriction restriction) {
    boolean unseen =
        of(sample.table().name()) == 1 ? restriction.isUnseen() : restriction.isEmpty();
    return unseen && (!Leaves.listedValues(term).isEmpty() || isOpenRange(sample, term));
  }

  /** Tells whether a scan takes in every new row, and the planner knows of many. */
  boolean hasOutgrown(TableSample sample, ScanTerms terms, double rows, double plannerRows) {
    return rows > 0
        && plannerRows > OUTGROWN * rows + NOISE_ROWS
        && !terms.hasJoins()
        && terms.foreign() == 0
        && terms.filters().stream().allMatch(term -> isOpenRange(sample, term));
  }

  /**
   * Returns the factor on a scan's rows, which were scaled by all of the table's growth. New rows
   * have new keys and times, so for a filter on those the planner picks between all growth and
   * none.
   */
  double shareOfGrowth(LogicalPlan scan, ScanTerms terms, double rows, double plannerRows) {
    double none = 1 / of(scan);
    TableSample sample = scan.members().get(0).selection().sample();
    if (none == 1
        || rows == 0
        || !scan.isClosed()
        || terms.filters().stream()
            .flatMap(term -> Leaves.of(term).stream())
            .noneMatch(leaf -> isKeyOrTime(sample, leaf))) {
      return 1;
    }
    return Math.max(Math.min(none, 1), Math.min(Math.max(none, 1), plannerRows / rows));
  }

  /** Tells whether a term asks for the newest values of a time or a serial key. */
  private static boolean isOpenRange(TableSample sample, Predicate term) {
    return term instanceof Predicate.Comparison comparison
        && (comparison.operator() == Operator.GREATER
            || comparison.operator() == Operator.GREATER_OR_EQUAL)
        && isKeyOrTime(sample, comparison.left());
  }

  private static boolean isKeyOrTime(TableSample sample, Expression expression) {
    Column column = Leaves.column(expression);
    if (column == null) {
      return false;
    }
    Table.Kind kind = sample.column(column.name()).map(ColumnSample::kind).orElse(Table.Kind.OTHER);
    return kind == Table.Kind.TIME
        || (kind == Table.Kind.NUMBER && sample.table().isIndexed(column.name()));
  }

  /** Returns the members that add rows, each after one that it is joined to, if there is any. */
  private static List<Member> inJoinOrder(LogicalPlan shape) {
    List<Member> left = new ArrayList<>(shape.members());
    left.removeIf(member -> !addsRows(member));
    List<Member> ordered = new ArrayList<>();
    Set<String> reached = new HashSet<>();
    while (!left.isEmpty()) {
      Member next =
          left.stream()
              .filter(member -> reached.contains(member.alias()))
              .findFirst()
              .orElse(left.get(0));
      left.removeIf(member -> member.alias().equals(next.alias()));
      ordered.add(next);
      for (Equality equality : shape.equalities()) {
        List<String> aliases = List.of(equality.left().alias(), equality.right().alias());
        if (aliases.contains(next.alias())) {
          reached.addAll(aliases);
        }
      }
    }
    return ordered;
  }

  /** Returns the growth of a member that the other joins on a unique key, and otherwise 0. */
  private double ofKey(LogicalPlan shape, Member member, Member other) {
    Set<String> joined = new HashSet<>();
    for (Equality equality : shape.equalities()) {
      if (links(equality.left(), member, equality.right(), other)) {
        joined.add(equality.left().name());
      } else if (links(equality.right(), member, equality.left(), other)) {
        joined.add(equality.right().name());
      }
    }
    Table table = table(member);
    return table.isUnique(joined) ? of(table.name()) : 0;
  }

  private static boolean links(Column column, Member member, Column partner, Member other) {
    return column.alias().equals(member.alias()) && partner.alias().equals(other.alias());
  }

  private static boolean addsRows(Member member) {
    return member.joinType() == JoinType.INNER || member.joinType() == JoinType.LEFT;
  }

  private static Table table(Member member) {
    return member.selection().sample().table();
  }
}
