package dev.plancast.internal.cardinality;

import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.sample.ColumnSample;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a sub-plan computes, whatever its physical operators: filtered tables and the equalities
 * among them. Immutable.
 *
 * @param equalities may name an alias that isn't a member yet, as a nested loop's inner side does
 * @param scale the assumed selectivity of the conditions that samples can't judge
 * @param grouping present when the rows have been reduced to groups
 */
record Shape(
    List<Member> members, List<Equality> equalities, double scale, @Nullable Grouping grouping) {

  /** How the matches of one side of a join count for a row of the other. */
  enum Presence {
    EACH,
    OPTIONAL,
    ANY,
    NONE
  }

  /**
   * A table in a shape.
   *
   * @param side 0 for tables whose rows all count, and otherwise shared by the tables that one
   *     outer, semi or anti join brought in
   */
  record Member(String alias, Selection selection, int side, Presence presence) {

    /** Returns the sampled values of one of the table's columns, if there are any. */
    @Nullable ColumnSample column(String name) {
      return selection.sample().column(name).orElse(null);
    }
  }

  /** Two equal columns, each with its alias. */
  record Equality(Column left, Column right) {}

  /** The keys of a GROUP BY, its groups, and the share of them that HAVING keeps. */
  record Grouping(List<Column> keys, Count groups, double kept) {}

  static Shape of(String alias, Selection selection, List<Equality> equalities) {
    return new Shape(List.of(new Member(alias, selection, 0, Presence.EACH)), equalities, 1, null);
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

  Shape scaled(double factor) {
    return new Shape(members, equalities, scale * factor, grouping);
  }

  Shape grouped(Grouping by) {
    return new Shape(members, equalities, scale, by);
  }

  /** Joins another shape to this one. Returns null for a join that no shape describes. */
  @Nullable Shape join(Shape other, Presence presence, List<Equality> on) {
    if (grouping != null) {
      return other.grouping == null && presence == Presence.EACH
          ? other.join(this, presence, on)
          : null;
    }
    List<Equality> all = new ArrayList<>(equalities);
    all.addAll(other.equalities);
    all.addAll(on);
    if (other.grouping == null) {
      return attach(other, presence, all, other.scale);
    }
    // A row meets at most one group when it is joined on all of the group's keys.
    if (presence == Presence.OPTIONAL
        || !other.grouping.keys().stream().allMatch(key -> names(all, key))) {
      return null;
    }
    Presence once = presence == Presence.EACH ? Presence.ANY : presence;
    return attach(other, once, all, other.grouping.kept());
  }

  private Shape attach(Shape other, Presence presence, List<Equality> all, double otherScale) {
    List<Member> joined = new ArrayList<>(members);
    for (Member member : other.members) {
      boolean unchanged = member.side() == 0 && presence == Presence.EACH;
      int side = unchanged ? 0 : members.size() + member.side();
      Presence counts = member.side() == 0 ? presence : member.presence();
      joined.add(new Member(member.alias(), member.selection(), side, counts));
    }
    boolean removesRows = presence == Presence.EACH || presence == Presence.ANY;
    return new Shape(joined, all, removesRows ? scale * otherScale : scale, null);
  }

  private static boolean names(List<Equality> equalities, Column column) {
    return equalities.stream().anyMatch(e -> e.left().equals(column) || e.right().equals(column));
  }
}
