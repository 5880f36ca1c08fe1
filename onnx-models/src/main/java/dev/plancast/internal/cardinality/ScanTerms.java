package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.Shape.Equality;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.Predicate.Comparison;
import dev.plancast.internal.sample.TableSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sorts a scan's conditions into those that the sample judges, joins, and the rest. */
final class ScanTerms {

  private final String alias;
  private final Table table;
  private final @Nullable TableSample sample;
  private final List<Equality> joins = new ArrayList<>();
  private final List<Predicate> filtered = new ArrayList<>();
  private final Set<String> pinned = new HashSet<>();
  private long @Nullable [] bits;
  private int unjudged;
  private boolean onlyOpenRanges = true;

  ScanTerms(String alias, Table table, @Nullable TableSample sample) {
    this.alias = alias;
    this.table = table;
    this.sample = sample;
  }

  void add(Predicate condition) {
    for (Predicate term : condition.conjuncts()) {
      onlyOpenRanges &= sample != null && Staleness.isOpenRange(sample, term);
      if (!addJoin(term) && !addFilter(term)) {
        unjudged++;
      }
    }
  }

  int unjudged() {
    return unjudged;
  }

  /** Tells whether every row added since training passes the conditions so far. */
  boolean admitsNewRows() {
    return onlyOpenRanges;
  }

  /** Tells whether a filter so far is on a column whose values follow the order of insertion. */
  boolean namesKeyOrTime() {
    return sample != null && Staleness.namesKeyOrTime(sample, filtered);
  }

  /** Tells whether the conditions so far give one value to each column of a unique key. */
  boolean pinsUniqueKey() {
    return table.uniqueKeys().stream().anyMatch(pinned::containsAll);
  }

  /** Returns the shape of the conditions so far, if the table has a sample. */
  @Nullable Shape shape(double plannerRows) {
    // With a join condition, the planner's figure is for one outer row and not for the filter.
    double expected = joins.isEmpty() ? plannerRows : Double.POSITIVE_INFINITY;
    return sample == null || sample.size() == 0
        ? null
        : Shape.of(alias, Selection.of(sample, bits, expected), List.copyOf(joins));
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
    if (other == null) {
      return false;
    }
    joins.add(new Equality(new Column(alias, own.name()), other));
    return true;
  }

  private boolean addFilter(Predicate term) {
    if (sample == null
        || !Leaves.of(term).stream()
            .allMatch(leaf -> leaf instanceof Column column && isOwn(column))) {
      return false;
    }
    long[] matches = sample.matches(term).orElse(null);
    if (matches == null || (isEmpty(matches) && Staleness.mayBeNew(sample, term))) {
      return false;
    }
    filtered.add(term);
    long[] before = bits;
    if (before == null) {
      bits = matches;
    } else {
      long[] both = new long[matches.length];
      Arrays.setAll(both, word -> before[word] & matches[word]);
      bits = both;
    }
    return true;
  }

  private boolean isOwn(@Nullable Column column) {
    return column != null && (column.alias().isEmpty() || column.alias().equals(alias));
  }

  private static boolean isEmpty(long[] matches) {
    return Arrays.stream(matches).allMatch(word -> word == 0);
  }
}
