package dev.plancast.internal.observe.learn;

import dev.plancast.Drift.Kind;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.tables.StoredTable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A table at one time. Immutable.
 *
 * @param rows NaN where the server has no count
 * @param columns the type of each, which is empty where it can't be compared
 */
record TableState(TableName name, double rows, Map<String, String> columns, Set<String> indexes) {

  /** A change in size by this factor is reported. */
  static final double DRIFT = 2;

  /** Fewer rows than this make no difference to a time. */
  private static final double LEAST_ROWS = 500;

  static TableState of(Table table) {
    Map<String, String> columns = new LinkedHashMap<>();
    table.columns().forEach(column -> columns.put(column.name(), column.type()));
    Set<String> indexes =
        table.indexes().stream().map(Table.Index::name).collect(Collectors.toSet());
    return new TableState(table.name(), table.rows(), columns, indexes);
  }

  static TableState of(StoredTable table) {
    Set<String> indexes =
        table.indexes().stream().map(StoredTable.TableIndex::name).collect(Collectors.toSet());
    return new TableState(
        new TableName(table.schema(), table.name()),
        table.likelyRows(),
        table.columnTypes(),
        indexes);
  }

  /** Describes each kind of change, in words that follow the table's name. */
  Map<Kind, String> changesSince(TableState before) {
    Map<Kind, String> changes = new EnumMap<>(Kind.class);
    if (differsInSize(before, DRIFT)) {
      String verb = rows > before.rows ? "has grown from " : "has shrunk from ";
      changes.put(
          Kind.SIZE, verb + MessageText.rows(before.rows) + " to about " + MessageText.rows(rows));
    }
    List<String> ofIndexes = differences("index", before.indexes, indexes);
    List<String> ofColumns = differences("column", before.columns.keySet(), columns.keySet());
    retyped(before).forEach(column -> ofColumns.add("has a new type for the column " + column));
    if (!ofIndexes.isEmpty()) {
      changes.put(Kind.INDEXES, String.join(" and ", ofIndexes));
    }
    if (!ofColumns.isEmpty()) {
      changes.put(Kind.COLUMNS, String.join(" and ", ofColumns));
    }
    return changes;
  }

  /** Tells whether rows that were sampled before would mislead now. A new column does no harm. */
  boolean invalidatesSampleOf(TableState before) {
    return !columns.keySet().containsAll(before.columns.keySet()) || !retyped(before).isEmpty();
  }

  boolean differsInSize(TableState before, double factor) {
    return Math.max(rows, before.rows) >= factor * Math.min(rows, before.rows)
        && Math.abs(rows - before.rows) >= LEAST_ROWS;
  }

  private List<String> retyped(TableState before) {
    List<String> retyped = new ArrayList<>();
    columns.forEach(
        (column, type) -> {
          String old = before.columns.getOrDefault(column, "");
          if (!type.isEmpty() && !old.isEmpty() && !type.equals(old)) {
            retyped.add(column);
          }
        });
    return retyped;
  }

  private static List<String> differences(String noun, Set<String> before, Set<String> now) {
    List<String> words = new ArrayList<>();
    now.stream()
        .filter(name -> !before.contains(name))
        .forEach(name -> words.add("has the new " + noun + " " + name));
    before.stream()
        .filter(name -> !now.contains(name))
        .forEach(name -> words.add("has lost the " + noun + " " + name));
    return words;
  }
}
