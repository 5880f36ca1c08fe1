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
  private final Set<String> pinned = new HashSet<>();
  private long @Nullable [] bits;
  private int unjudged;

  ScanTerms(String alias, Table table, @Nullable TableSample sample) {
    this.alias = alias;
    this.table = table;
    this.sample = sample;
  }

  void add(Predicate condition) {
    for (Predicate term : condition.conjuncts()) {
      if (!addJoin(term) && !addFilter(term)) {
        unjudged++;
      }
    }
  }

  int unjudged() {
    return unjudged;
  }

  /** Tells whether the conditions so far give one value to each column of a unique key. */
  boolean pinsUniqueKey() {
    return table.uniqueKeys().stream().anyMatch(pinned::containsAll);
  }

  /** Returns the shape of the conditions so far, if the table has a sample. */
  @Nullable Shape shape(double plannerRows) {
    return sample == null || sample.size() == 0
        ? null
        : Shape.of(alias, Selection.of(sample, bits, plannerRows), List.copyOf(joins));
  }

  private boolean addJoin(Predicate term) {
    if (!(term instanceof Comparison equal) || equal.operator() != Operator.EQUAL) {
      return false;
    }
    boolean ownOnLeft = isOwn(Leaves.column(equal.left()));
    Expression ownSide = ownOnLeft ? equal.left() : equal.right();
    Expression otherSide = ownOnLeft ? equal.right() : equal.left();
    Column own = Leaves.column(ownSide);
    Column other = Leaves.column(otherSide);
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
    if (matches == null || (isEmpty(matches) && looksPastTheEnd(sample, term))) {
      return false;
    }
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

  /** Times and serial keys grow after training, so a sample says nothing of their newest values. */
  private boolean looksPastTheEnd(TableSample rows, Predicate term) {
    if (!(term instanceof Comparison comparison)) {
      return false;
    }
    Column column = Leaves.column(comparison.left());
    Table.Kind kind =
        column == null ? null : rows.column(column.name()).map(found -> found.kind()).orElse(null);
    boolean grows =
        kind == Table.Kind.TIME
            || (kind == Table.Kind.NUMBER && column != null && isIndexed(column));
    Predicate atOrAbove =
        new Comparison(comparison.left(), Operator.GREATER_OR_EQUAL, comparison.right());
    return grows && rows.matches(atOrAbove).map(ScanTerms::isEmpty).orElse(false);
  }

  private boolean isIndexed(Column column) {
    return table.indexes().stream().anyMatch(index -> index.columns().indexOf(column.name()) == 0);
  }

  private boolean isOwn(@Nullable Column column) {
    return column != null && (column.alias().isEmpty() || column.alias().equals(alias));
  }

  private static boolean isEmpty(long[] matches) {
    return Arrays.stream(matches).allMatch(word -> word == 0);
  }
}
