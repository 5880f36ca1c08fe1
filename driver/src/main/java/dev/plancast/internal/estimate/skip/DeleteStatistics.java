package dev.plancast.internal.estimate.skip;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.OnDelete;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.function.Collation;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Describes the tables that a delete reaches in the form that a trained model holds, so that the
 * built-in model can follow its cascades too. It all comes from the catalog and {@code pg_stats}.
 */
final class DeleteStatistics {

  private DeleteStatistics() {}

  /** Returns the tables with their foreign keys and counts of common keys, and with no rows. */
  static Snapshot of(Map<String, NamedTable> reached) {
    Map<TableName, TableSample> samples = new LinkedHashMap<>();
    Map<JoinEdge, OnDelete> keys = new LinkedHashMap<>();
    for (NamedTable table : reached.values()) {
      TableName name = name(table);
      samples.putIfAbsent(name, sample(name, table.contents.stored()));
      for (NamedTable.ReferringKey key : table.contents.keys()) {
        NamedTable child = reached.get(key.table());
        if (child != null) {
          OnDelete action = key.changesRows() ? OnDelete.UPDATE : OnDelete.CHECK;
          keys.put(
              new JoinEdge(name(child), key.columns(), name, key.referred()),
              key.cascades() ? OnDelete.CASCADE : action);
        }
      }
    }
    List<Table> tables = samples.values().stream().map(TableSample::table).toList();
    return new Snapshot(
        new Catalog(tables, List.copyOf(keys.keySet()), keys), List.copyOf(samples.values()));
  }

  /** Returns the name that a plan prints. A partitioned table isn't among those that it stores. */
  private static TableName name(NamedTable table) {
    List<StoredTable> stored = table.contents.stored();
    String unqualified = table.name.substring(table.name.lastIndexOf('.') + 1).replace("\"", "");
    return new TableName("", stored.size() == 1 ? stored.get(0).name() : unqualified);
  }

  private static TableSample sample(TableName name, List<StoredTable> stored) {
    List<Table.Index> indexes =
        stored.stream()
            .limit(1)
            .flatMap(StoredTable::wholeIndexes)
            .map(index -> new Table.Index(index.name(), index.columns()))
            .toList();
    double rows = stored.stream().mapToDouble(StoredTable::rows).sum();
    List<ColumnSample> columns = new ArrayList<>();
    if (stored.size() == 1) {
      stored.get(0).counts().forEach((key, counts) -> counted(key, counts).ifPresent(columns::add));
    }
    return new TableSample(
        new Table(name, rows, List.of(), List.of(), indexes, List.of()), 0, false, columns);
  }

  /** Only whole numbers are kept in the form in which a plan prints them. */
  private static Optional<ColumnSample> counted(String column, ValueCounts counts) {
    if (!counts.common().keySet().stream().allMatch(value -> value.matches("-?\\d{1,18}"))) {
      return Optional.empty();
    }
    Table.Column key = new Table.Column(column, "bigint", Table.Kind.NUMBER);
    return ColumnSample.of(key, Collation.CODE_POINTS, List.of())
        .map(empty -> empty.withCounts(counts.common(), counts.mean()));
  }
}
