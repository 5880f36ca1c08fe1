package dev.plancast.internal.cardinality;

import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.Bits;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.KeyCounts;
import dev.plancast.internal.sample.TableSample;
import java.util.List;
import java.util.OptionalDouble;

/**
 * What a sample and its key counts say of the conditions on one column. Immutable.
 *
 * @param bits the sampled rows that pass
 * @param counted the table's rows that pass, where key counts or a unique key tell, and else NaN
 * @param expected the rows that values like these have on average, or NaN
 * @param whole whether every row of the table that passes is in the sample
 */
record Restriction(long[] bits, double counted, double expected, boolean whole) {

  /**
   * Adds what keys tell to a condition's matches.
   *
   * @param parentKey the columns by which the table's rows were sampled with their parents
   */
  static Restriction of(TableSample sample, List<String> parentKey, Predicate term, long[] bits) {
    List<Constant> values = Leaves.listedValues(term);
    Expression.Column name = values.isEmpty() ? null : Leaves.listedColumn(term);
    ColumnSample column = name == null ? null : sample.column(name.name()).orElse(null);
    if (sample.complete() || column == null) {
      return new Restriction(bits, Double.NaN, Double.NaN, sample.complete());
    }
    int found = Bits.count(bits);
    if (sample.table().isUnique(List.of(column.name()))) {
      return new Restriction(bits, values.size(), Double.NaN, found == values.size());
    }
    KeyCounts counts = column.counts().orElse(null);
    if (counts == null) {
      return new Restriction(bits, Double.NaN, Double.NaN, false);
    }
    double held = 0;
    int others = 0;
    for (Constant value : values) {
      OptionalDouble rows = column.countOf(value);
      held += rows.orElse(0);
      others += rows.isEmpty() ? 1 : 0;
    }
    double rows = held + others * counts.otherwise();
    if (parentKey.equals(List.of(column.name()))) {
      // A parent's children are sampled together or not at all, so their weights say nothing here.
      boolean whole = values.size() == 1 && others == 1 && found > 0;
      return new Restriction(bits, whole ? found : rows, Double.NaN, whole);
    }
    if (rows == 0 && values.stream().allMatch(value -> column.rank(value) < 1)) {
      // Every value was counted, and these aren't new either, since they lie among the others.
      return new Restriction(bits, 1, Double.NaN, false);
    }
    boolean mostlyHeld = held > 0 && held >= others * counts.otherwise();
    return new Restriction(bits, mostlyHeld ? rows : Double.NaN, rows, false);
  }

  Restriction and(Restriction other) {
    return new Restriction(
        Bits.and(bits.clone(), other.bits), Double.NaN, Double.NaN, whole || other.whole);
  }

  /** Tells whether nothing shows that any row passes. */
  boolean isUnseen() {
    return !(counted > 0) && !(expected > 0) && isEmpty();
  }

  boolean isEmpty() {
    for (long word : bits) {
      if (word != 0) {
        return false;
      }
    }
    return true;
  }
}
