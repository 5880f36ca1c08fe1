package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.sample.Bits;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Weights;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells how far along an index the rows that pass a filter lie. The planner takes them to be spread
 * evenly, and is wrong when they are all old, or all new. Immutable.
 */
final class IndexOrder {
  /** So many matches show how densely they lie. */
  private static final int MATCHES = 8;

  /** A first match that lies this many gaps in is late, and not merely unlucky. */
  private static final double LATE_GAPS = 4;

  /** The most matches that are put in order. */
  private static final int PICKED = 512;

  private final ColumnSample column;
  private final boolean downwards;
  private final MatchingRows fetched;
  private final MatchingRows passed;

  private IndexOrder(
      ColumnSample column, boolean downwards, MatchingRows fetched, MatchingRows passed) {
    this.column = column;
    this.downwards = downwards;
    this.fetched = fetched;
    this.passed = passed;
  }

  /**
   * Returns a scan's order, if it is by a sampled column and some sampled row passes. A sequential
   * scan is taken to follow a unique number, as it does where rows are only added.
   */
  static @Nullable IndexOrder of(
      PlanNode scan, Table table, ScanTerms terms, MatchingRows fetched, MatchingRows passed) {
    if (passed.hits() == 0) {
      return null;
    }
    boolean sequential = scan.operation() == Operation.SEQ_SCAN;
    for (Table.Index index : table.indexes()) {
      if (!sequential && !index.name().equals(scan.target().index())) {
        continue;
      }
      ColumnSample column =
          index.columns().stream()
              .filter(name -> sequential || !terms.pins(name))
              .findFirst()
              .flatMap(passed.sample()::column)
              // What stands in for text is in another order than the text.
              .filter(values -> values.form() == ColumnSample.Form.PLAIN)
              .orElse(null);
      if (column != null && !sequential) {
        return new IndexOrder(
            column,
            scan.target().backward() != index.descending().contains(column.name()),
            fetched,
            passed);
      }
      if (column != null
          && column.kind() == Table.Kind.NUMBER
          && table.isUnique(List.of(column.name()))) {
        return new IndexOrder(column, false, fetched, passed);
      }
    }
    return null;
  }

  /** Returns the share of the fetched rows that is read to find a share of those that pass. */
  double shareRead(double wanted) {
    if (wanted >= 1) {
      return 1;
    }
    MatchingRows.Picked picked = passed.pick(PICKED);
    // Each entry holds a row's place in the order, and below that its position among those picked.
    long[] ordered = new long[picked.rows().length];
    int size = 0;
    double total = 0;
    for (int i = 0; i < ordered.length; i++) {
      if (passed.passes(picked.rows()[i])) {
        ordered[size++] = (long) place(picked.rows()[i]) << Integer.SIZE | i;
        total += picked.shares()[i];
      }
    }
    ordered = Arrays.copyOf(ordered, size);
    Arrays.sort(ordered);
    if (total == 0) {
      return wanted;
    }
    int matches = 0;
    int lastPlace = 0;
    double found = 0;
    for (long entry : ordered) {
      int place = (int) (entry >>> Integer.SIZE);
      if (matches >= MATCHES && found >= wanted && place != lastPlace) {
        break;
      }
      matches++;
      lastPlace = place;
      found += picked.shares()[(int) entry] / total;
    }
    double first = shareBefore((int) (ordered[0] >>> Integer.SIZE));
    double last = shareBefore(lastPlace + 1);
    double gap = matches > 1 ? (last - first) / (matches - 1) : first / 2;
    double start = first > LATE_GAPS * gap || matches == 1 ? first - gap : 0;
    return Math.min(1, start + (last - start) * wanted / found);
  }

  /** Numbers the values from 0 in the order of the scan. NULL is the highest value. */
  private int place(int row) {
    int code = column.code(row);
    int upwards = code == 0 ? column.distinct() : code - 1;
    return downwards ? column.distinct() - upwards : upwards;
  }

  private double shareBefore(int place) {
    return downwards ? 1 - shareBelow(column.distinct() + 1 - place) : shareBelow(place);
  }

  /** Returns the share of the fetched rows that have one of so many lowest values. */
  private double shareBelow(int values) {
    if (values > column.distinct()) {
      return 1;
    }
    long[] below = column.rowsWithCodes(1, values + 1);
    long[] bits = fetched.bits();
    Weights weights = fetched.sample().weights();
    double rows = weights.sum(bits == null ? below : Bits.and(below, bits)).rows();
    return rows / Math.max(1, weights.sum(bits).rows());
  }
}
