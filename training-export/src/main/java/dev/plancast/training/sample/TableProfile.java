package dev.plancast.training.sample;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.catalog.Usage;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.TableSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What a few of a table's rows show of the cost of sampling more. Immutable.
 *
 * @param trial those rows, which are the sample if no more can be had
 * @param columns those that are worth their space
 * @param claim to the space, against other tables
 */
record TableProfile(
    SampledRows trial, List<Table.Column> columns, double rows, double rowBytes, double claim) {
  /** A table that every logged statement reads has this many times the claim of an unread one. */
  private static final double CLAIM_OF_USE = 30;

  /** Long text that is different in nearly every row helps no estimate unless it is searched. */
  private static final double NEARLY_UNIQUE = 0.95;

  private static final int LONG_TEXT = 16;

  /**
   * The cost of a row is that in a sample of this many, since values repeat more in a large one.
   */
  private static final double TYPICAL_ROWS = 100_000;

  static TableProfile of(SampledRows trial, Usage usage) {
    TableName name = trial.table.name();
    Set<String> needed = new HashSet<>(usage.of(name).filtered());
    needed.addAll(usage.of(name).kept());
    for (JoinEdge join : usage.joins()) {
      needed.addAll(join.left().equals(name) ? join.leftColumns() : List.of());
      needed.addAll(join.right().equals(name) ? join.rightColumns() : List.of());
    }
    TableSample sample = trial.toSample(0);
    List<Table.Column> kept = new ArrayList<>();
    double rowBytes = 1;
    for (Table.Column column : trial.columns) {
      ColumnSample values = sample.column(column.name()).orElse(null);
      if (values == null) {
        continue;
      }
      double newValues = onceShare(values, sample.size());
      boolean text = SampleSize.isText(column);
      double length =
          IntStream.rangeClosed(1, values.distinct())
              .map(code -> values.text(code).length())
              .average()
              .orElse(0);
      if (trial.complete
          || needed.contains(column.name())
          || !text
          || length < LONG_TEXT
          || newValues < NEARLY_UNIQUE) {
        kept.add(column);
        double rows = Math.max(1, Math.min(sample.tableRows(), TYPICAL_ROWS));
        double distinct = values.distinct() + newValues * Math.max(0, rows - sample.size());
        rowBytes += SampleSize.columnBytes(column, rows, distinct, length) / rows;
      }
    }
    return new TableProfile(
        trial, List.copyOf(kept), sample.tableRows(), rowBytes, claim(usage, name));
  }

  static double claim(Usage usage, TableName table) {
    return 1 + CLAIM_OF_USE * usage.of(table).share();
  }

  Table table() {
    return trial.table;
  }

  double wholeBytes() {
    return rows * rowBytes;
  }

  /** Returns an empty sample, to be filled. */
  SampledRows none() {
    return trial.none(columns);
  }

  /** Returns the share of rows whose value is seen once, which is how often the next one is new. */
  private static double onceShare(ColumnSample values, int rows) {
    int[] counts = new int[values.distinct() + 1];
    for (int row = 0; row < rows; row++) {
      counts[values.code(row)]++;
    }
    return Arrays.stream(counts).skip(1).filter(count -> count == 1).count()
        / (double) Math.max(1, rows);
  }
}
