package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.Shape.Equality;
import dev.plancast.internal.cardinality.Shape.Member;
import dev.plancast.internal.cardinality.Shape.Presence;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.predicate.Expression.Column;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * How far tables have grown since they were sampled. New rows are taken to be like the old ones,
 * but with new values for a unique key. Threads may share one.
 */
final class Growth {

  /** Past this factor, in either direction, a sample is of some other table. */
  private static final double MOST = 10;

  private final Map<TableName, Double> factors = new ConcurrentHashMap<>();

  void set(TableName table, double factor) {
    factors.put(table, factor);
  }

  boolean leavesUsable(TableName table) {
    double factor = of(table);
    return factor >= 1 / MOST && factor <= MOST;
  }

  double of(TableName table) {
    return factors.getOrDefault(table, 1.0);
  }

  /** Returns the factor by which a shape's rows have grown. */
  double of(Shape shape) {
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
      factor *= member.presence() == Presence.OPTIONAL ? Math.max(1, joined) : joined;
    }
    return factor;
  }

  /** Tells whether any of these columns is of a table whose size has changed. */
  boolean touches(Shape shape, List<Column> columns) {
    return !factors.isEmpty()
        && columns.stream()
            .map(column -> shape.member(column.alias()))
            .anyMatch(member -> member != null && of(table(member).name()) != 1);
  }

  /** Returns the members that add rows, each after one that it is joined to, if there is any. */
  private static List<Member> inJoinOrder(Shape shape) {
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
  private double ofKey(Shape shape, Member member, Member other) {
    Set<String> joined = new HashSet<>();
    for (Equality equality : shape.equalities()) {
      if (links(equality.left(), member, equality.right(), other)) {
        joined.add(equality.left().name());
      } else if (links(equality.right(), member, equality.left(), other)) {
        joined.add(equality.right().name());
      }
    }
    Table table = table(member);
    return table.uniqueKeys().stream().anyMatch(joined::containsAll) ? of(table.name()) : 0;
  }

  private static boolean links(Column column, Member member, Column partner, Member other) {
    return column.alias().equals(member.alias()) && partner.alias().equals(other.alias());
  }

  private static boolean addsRows(Member member) {
    return member.presence() == Presence.EACH || member.presence() == Presence.OPTIONAL;
  }

  private static Table table(Member member) {
    return member.selection().sample().table();
  }
}
