package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.LogicalPlan.Equality;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.Predicate.Comparison;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sorts a scan's conditions into filters on its own columns, joins, and the rest. Immutable. */
final class ScanTerms {
  private final PlanNode scan;
  private final Predicate access;
  private final Table table;
  private final List<Equality> joins = new ArrayList<>();
  private final List<Predicate> filters = new ArrayList<>();
  private final Set<String> pinned = new HashSet<>();
  private final int accessJoins;
  private final int foreignAccess;
  private final int foreign;

  ScanTerms(PlanNode scan, PlanNode.Conditions conditions, Table table) {
    this.scan = scan;
    this.access = conditions.access();
    this.table = table;
    foreignAccess = add(access);
    accessJoins = joins.size();
    foreign = foreignAccess + add(conditions.filter());
  }

  List<Predicate> filters() {
    return filters;
  }

  boolean isAccess(Predicate term) {
    return access.conjuncts().contains(term);
  }

  boolean hasJoins() {
    return !joins.isEmpty();
  }

  /** Returns the joins, with this alias for the scanned table. */
  List<Equality> joins(String alias) {
    List<Equality> named = new ArrayList<>();
    joins.forEach(
        join -> named.add(new Equality(new Column(alias, join.left().name()), join.right())));
    return named;
  }

  /** Returns those of the joins that an index serves. */
  List<Equality> accessJoins(String alias) {
    return joins(alias).subList(0, accessJoins);
  }

  /** Returns how many conditions depend on something other than the row, and aren't joins. */
  int foreign() {
    return foreign;
  }

  boolean hasForeignAccess() {
    return foreignAccess > 0;
  }

  /** Tells whether a condition gives a column one value. */
  boolean pins(String column) {
    return pinned.contains(column);
  }

  /** Returns the most rows that the scan can give. */
  double ceiling() {
    return table.isUnique(pinned) ? 1 : Double.POSITIVE_INFINITY;
  }

  private int add(Predicate condition) {
    int others = 0;
    for (Predicate term : condition.conjuncts()) {
      if (addJoin(term)) {
        continue;
      }
      if (isOwn(term)) {
        filters.add(term);
      } else {
        others++;
      }
    }
    return others;
  }

  private boolean addJoin(Predicate term) {
    if (!(term instanceof Comparison equal) || equal.operator() != Operator.EQUAL) {
      return false;
    }
    boolean ownOnLeft = isOwn(Leaves.column(equal.left()));
    Expression ownSide = ownOnLeft ? equal.left() : equal.right();
    Expression otherSide = ownOnLeft ? equal.right() : equal.left();
    Column own = Leaves.key(ownSide);
    Column other = Leaves.key(otherSide);
    if (own == null || !isOwn(own) || isOwn(other)) {
      return false;
    }
    // A cast to anything but text may make two keys equal.
    boolean keepsKey = !(ownSide instanceof Expression.Cast cast) || cast.type().equals("text");
    if (keepsKey && (other != null || otherSide instanceof Expression.Constant)) {
      pinned.add(own.name());
    }
    if (other != null) {
      joins.add(new Equality(own, other));
    }
    return other != null;
  }

  private boolean isOwn(Predicate term) {
    for (Expression leaf : Leaves.of(term)) {
      if (!(leaf instanceof Column column && isOwn(column))) {
        return false;
      }
    }
    return true;
  }

  private boolean isOwn(@Nullable Column column) {
    return column != null
        && (column.alias().isEmpty() || column.alias().equals(scan.target().alias()));
  }
}
