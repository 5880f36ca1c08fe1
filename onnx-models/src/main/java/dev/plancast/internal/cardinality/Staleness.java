package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.Predicate.Comparison;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.TableSample;
import java.util.List;

/** Tells which conditions may select rows that were added after a table was sampled. */
final class Staleness {

  private Staleness() {}

  /** Tells whether a term that no sampled row passes may be asking for something new. */
  static boolean mayBeNew(TableSample sample, Predicate term) {
    boolean namesValues =
        (term instanceof Comparison comparison && comparison.operator() == Operator.EQUAL)
            || (term instanceof Predicate.Quantified list && list.operator() == Operator.EQUAL);
    return namesValues || isOpenRange(sample, term);
  }

  /** Tells whether a term asks for the newest values of a time or a serial key. */
  static boolean isOpenRange(TableSample sample, Predicate term) {
    if (!(term instanceof Comparison comparison)
        || (comparison.operator() != Operator.GREATER
            && comparison.operator() != Operator.GREATER_OR_EQUAL)) {
      return false;
    }
    Column column = Leaves.column(comparison.left());
    return column != null && isKeyOrTime(sample, column);
  }

  static boolean namesKeyOrTime(TableSample sample, List<Predicate> terms) {
    return terms.stream()
        .flatMap(term -> Leaves.of(term).stream())
        .anyMatch(leaf -> leaf instanceof Column column && isKeyOrTime(sample, column));
  }

  private static boolean isKeyOrTime(TableSample sample, Column column) {
    Table.Kind kind = sample.column(column.name()).map(ColumnSample::kind).orElse(Table.Kind.OTHER);
    return kind == Table.Kind.TIME
        || (kind == Table.Kind.NUMBER
            && sample.table().indexes().stream()
                .anyMatch(index -> index.columns().indexOf(column.name()) == 0));
  }
}
