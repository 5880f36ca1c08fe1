package dev.plancast.training.text;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A sampled column of strings, and what the workload compares it with. Immutable.
 *
 * @param rows how many of the sample's rows are read
 * @param sampled how many it has
 */
record TextColumn(
    TableName table, ColumnSample sample, int rows, int sampled, List<StringOperand> workload) {

  /** Bounds the work on a database of any width. */
  private static final int MAX_CELLS = 600_000;

  private static final int MIN_ROWS = 50;
  private static final int MAX_VALUE_LENGTH = 200;

  /** Lists a snapshot's columns of strings. What is asked of a table is asked of its partitions. */
  static List<TextColumn> of(Snapshot snapshot, List<StringOperand> workload) {
    Map<TableName, Set<StringOperand>> asked = new HashMap<>();
    for (StringOperand operand : new LinkedHashSet<>(workload)) {
      Set<TableName> tables = new HashSet<>(Set.of(operand.table()));
      snapshot
          .catalog()
          .find(operand.table().schema(), operand.table().name())
          .ifPresent(table -> tables.addAll(table.partitions()));
      tables.forEach(
          table -> asked.computeIfAbsent(table, t -> new LinkedHashSet<>()).add(operand));
    }
    List<TableSample> samples = snapshot.samples();
    int width = samples.stream().mapToInt(sample -> strings(sample).size()).sum();
    int mostRows = Math.max(MIN_ROWS, MAX_CELLS / Math.max(1, width));
    List<TextColumn> columns = new ArrayList<>();
    for (TableSample sample : samples) {
      TableName table = sample.table().name();
      for (ColumnSample column : strings(sample)) {
        List<StringOperand> operands =
            asked.getOrDefault(table, Set.of()).stream()
                .filter(operand -> operand.column().equals(column.name()))
                .toList();
        columns.add(
            new TextColumn(
                table, column, Math.min(mostRows, sample.size()), sample.size(), operands));
      }
    }
    return columns;
  }

  private static List<ColumnSample> strings(TableSample sample) {
    return sample.columns().stream()
        .filter(column -> column.form() == ColumnSample.Form.PLAIN)
        .filter(column -> column.kind() == Table.Kind.TEXT || column.kind() == Table.Kind.LABEL)
        .toList();
  }

  /** Returns the name under which the dictionary files it. */
  String key() {
    return table.name() + "." + sample.name();
  }

  /** Returns one of the rows that are read. They are spread out, since a sample is in strata. */
  int row(int index) {
    return (int) ((long) index * sampled / rows);
  }

  /** Returns the code of each row that is read and isn't NULL. */
  IntStream codes() {
    return IntStream.range(0, rows).map(index -> sample.code(row(index))).filter(code -> code > 0);
  }

  /** Returns a value for rules to read. A long one keeps its ends, where patterns are anchored. */
  String abridged(int code) {
    String value = sample.text(code);
    if (value.codePointCount(0, value.length()) <= MAX_VALUE_LENGTH) {
      return value;
    }
    // A line break keeps the halves from running together into a word that the value lacks.
    return value.substring(0, value.offsetByCodePoints(0, MAX_VALUE_LENGTH / 2))
        + '\n'
        + value.substring(value.offsetByCodePoints(value.length(), -MAX_VALUE_LENGTH / 2));
  }
}
