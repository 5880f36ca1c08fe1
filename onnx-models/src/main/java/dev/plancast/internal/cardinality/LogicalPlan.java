package dev.plancast.internal.cardinality;

import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.sample.ColumnSample;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a sub-plan computes, whatever its physical operators: filtered tables and the equalities
 * among them. Immutable.
 *
 * @param equalities may name an alias that isn't a member yet, as a nested loop's inner side does
 * @param scale the assumed selectivity of the conditions that samples can't judge
 * @param grouping present when the rows have been reduced to groups
 */
public record LogicalPlan(
    List<Member> members, List<Equality> equalities, double scale, @Nullable Grouping grouping) {

  /** Stands between a subquery's alias and those of its tables. No identifier holds it. */
  private static final char WITHIN = 0;

  /** How a table is joined to those before it. */
  enum JoinType {
    INNER,
    LEFT,
    SEMI,
    ANTI
  }

  /**
   * A table in a shape.
   *
   * @param side 0 for tables whose rows all count, and otherwise shared by the tables that one
   *     outer, semi or anti join brought in
   */
  record Member(String alias, MatchingRows selection, int side, JoinType joinType) {

    boolean hasColumn(String name) {
      return selection.sample().table().columns().stream().anyMatch(it -> it.name().equals(name));
    }

    /** Returns the sampled values of one of the table's columns, if there are any. */
    @Nullable ColumnSample column(String name) {
      return selection.sample().column(name).orElse(null);
    }
  }

  /** Two equal columns, each with its alias. */
  record Equality(Column left, Column right) {}

  /** The keys of a GROUP BY, its groups, and the share of them that HAVING keeps. */
  public record Grouping(List<Column> keys, Count groups, double kept) {}

  static LogicalPlan of(String alias, MatchingRows selection, List<Equality> equalities) {
    return new LogicalPlan(
        List.of(new Member(alias, selection, 0, JoinType.INNER)), equalities, 1, null);
  }

  @Nullable Member member(String alias) {
    for (Member member : members) {
      if (member.alias().equals(alias)) {
        return member;
      }
    }
    return null;
  }

  /** Tells whether a column is a member's, and has sampled values. */
  boolean isSampled(Column column) {
    Member member = member(column.alias());
    return member != null && member.column(column.name()) != null;
  }

  /** Tells whether every equality is between sampled columns of members. */
  boolean isClosed() {
    for (Equality equality : equalities) {
      if (!isSampled(equality.left()) || !isSampled(equality.right())) {
        return false;
      }
    }
    return true;
  }

  public LogicalPlan scaled(double factor) {
    return grouping == null
        ? withScale(scale * factor)
        : grouped(new Grouping(grouping.keys(), grouping.groups(), grouping.kept() * factor));
  }

  public LogicalPlan withScale(double newScale) {
    return new LogicalPlan(members, equalities, newScale, grouping);
  }

  /** Returns the shape with other rows of one member. */
  LogicalPlan selecting(String alias, MatchingRows selection) {
    List<Member> changed = new ArrayList<>(members);
    changed.replaceAll(
        it ->
            it.alias().equals(alias) ? new Member(alias, selection, it.side(), it.joinType()) : it);
    return new LogicalPlan(changed, equalities, scale, grouping);
  }

  /** Returns the shape as a subquery of this alias. A CTE may be read twice, under two aliases. */
  public LogicalPlan named(String subquery) {
    String prefix = subquery + WITHIN;
    UnaryOperator<Column> rename =
        column -> member(column.alias()) == null ? column : within(subquery, column);
    return new LogicalPlan(
        members.stream()
            .map(it -> new Member(prefix + it.alias(), it.selection(), it.side(), it.joinType()))
            .toList(),
        equalities.stream()
            .map(it -> new Equality(rename.apply(it.left()), rename.apply(it.right())))
            .toList(),
        scale,
        grouping == null
            ? null
            : new Grouping(
                grouping.keys().stream().map(rename).toList(), grouping.groups(), grouping.kept()));
  }

  /** Returns a member's column as it is called once the shape is {@link #named}. */
  static Column within(String subquery, Column column) {
    return new Column(subquery + WITHIN + column.alias(), column.name());
  }

  /**
   * Returns the member's column that a subquery's column, or one without an alias, stands for. That
   * is the one of its name, or any of several that are equal. Other columns are returned as they
   * are.
   */
  Column resolve(Column column) {
    if (member(column.alias()) != null) {
      return column;
    }
    String prefix = column.alias().isEmpty() ? "" : column.alias() + WITHIN;
    List<Column> found = new ArrayList<>();
    for (Member member : members) {
      if (member.alias().startsWith(prefix) && member.hasColumn(column.name())) {
        found.add(new Column(member.alias(), column.name()));
      }
    }
    if (grouping != null) {
      found.retainAll(grouping.keys());
    }
    boolean clear =
        found.size() == 1 || (found.size() > 1 && equalTo(found.subList(0, 1)).containsAll(found));
    return clear ? found.get(0) : column;
  }

  /**
   * Returns some keys as members' columns. A key that is an expression gets a name of no column.
   */
  public List<Column> columns(List<Expression> keys) {
    return keys.stream()
        .map(Leaves::key)
        .map(it -> it == null ? new Column("", "") : resolve(it))
        .toList();
  }

  /**
   * Returns the one member whose columns all of these are, if there is one.
   *
   * @param alias stands in where a column has none
   */
  @Nullable Member owner(List<Expression> leaves, String alias) {
    Set<String> owners = new HashSet<>();
    for (Expression leaf : leaves) {
      if (!(leaf instanceof Column column)) {
        return null;
      }
      owners.add(
          resolve(column.alias().isEmpty() ? new Column(alias, column.name()) : column).alias());
    }
    return owners.size() == 1 ? member(owners.iterator().next()) : null;
  }

  /** Returns these columns and all that the equalities make equal to them. */
  Set<Column> equalTo(List<Column> columns) {
    Set<Column> equal = new HashSet<>(columns);
    for (boolean grew = true; grew; ) {
      grew = false;
      for (Equality equality : equalities) {
        if (equal.contains(equality.left()) || equal.contains(equality.right())) {
          grew |= equal.add(equality.left()) || equal.add(equality.right());
        }
      }
    }
    return equal;
  }

  public LogicalPlan grouped(Grouping by) {
    return new LogicalPlan(members, equalities, scale, by);
  }

  /** Joins another shape to this one. Returns null for a join that no shape describes. */
  @Nullable LogicalPlan join(LogicalPlan other, JoinType joinType, List<Equality> on) {
    if (grouping != null) {
      return other.grouping == null && joinType == JoinType.INNER
          ? other.join(this, joinType, on)
          : null;
    }
    List<Equality> all = new ArrayList<>(equalities);
    all.addAll(other.equalities);
    all.addAll(on);
    all.replaceAll(
        it -> new Equality(other.resolve(resolve(it.left())), other.resolve(resolve(it.right()))));
    if (other.grouping == null) {
      return attach(other, joinType, all, other.scale);
    }
    // A row meets at most one group when it is joined on all of the group's keys.
    if (joinType == JoinType.LEFT
        || !other.grouping.keys().stream().allMatch(key -> names(all, key))) {
      return null;
    }
    JoinType once = joinType == JoinType.INNER ? JoinType.SEMI : joinType;
    return attach(other, once, all, other.grouping.kept());
  }

  private LogicalPlan attach(
      LogicalPlan other, JoinType joinType, List<Equality> all, double otherScale) {
    List<Member> joined = new ArrayList<>(members);
    for (Member member : other.members) {
      boolean unchanged = member.side() == 0 && joinType == JoinType.INNER;
      int side = unchanged ? 0 : members.size() + member.side();
      JoinType type = member.side() == 0 ? joinType : member.joinType();
      joined.add(new Member(member.alias(), member.selection(), side, type));
    }
    boolean removesRows = joinType == JoinType.INNER || joinType == JoinType.SEMI;
    return new LogicalPlan(joined, all, removesRows ? scale * otherScale : scale, null);
  }

  private static boolean names(List<Equality> equalities, Column column) {
    return equalities.stream().anyMatch(e -> e.left().equals(column) || e.right().equals(column));
  }
}
