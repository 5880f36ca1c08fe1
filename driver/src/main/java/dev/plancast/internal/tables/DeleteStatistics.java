package dev.plancast.internal.tables;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.OnDelete;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.TableStatistics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Describes the tables that a delete reaches, so that the built-in model can follow its cascades
 * too. It all comes from the catalog and {@code pg_stats}.
 */
public final class DeleteStatistics {

  private DeleteStatistics() {}

  /** Returns the tables with their foreign keys and counts of common keys, and with no rows. */
  public static TableStatistics of(Map<String, NamedTable> reached) {
    Map<TableName, Table> tables = new LinkedHashMap<>();
    Map<TableName, List<TableStatistics.CommonValues>> columns = new HashMap<>();
    Map<JoinEdge, OnDelete> keys = new LinkedHashMap<>();
    for (NamedTable table : reached.values()) {
      TableName name = name(table);
      tables.putIfAbsent(name, table(name, table.stored()));
      columns.putIfAbsent(name, commonValues(table.stored()));
      for (NamedTable.ReferringKey key : table.keys()) {
        NamedTable child = reached.get(key.table());
        if (child != null) {
          OnDelete action = key.changesRows() ? OnDelete.UPDATE : OnDelete.CHECK;
          keys.put(
              new JoinEdge(name(child), key.columns(), name, key.referred()),
              key.cascades() ? OnDelete.CASCADE : action);
        }
      }
    }
    return new TableStatistics(
        new Catalog(List.copyOf(tables.values()), List.copyOf(keys.keySet()), keys), columns);
  }

  /** Returns the name that a plan prints. A partitioned table isn't among those that it stores. */
  private static TableName name(NamedTable table) {
    List<StoredTable> stored = table.stored();

    return new TableName("", stored.size() == 1 ? stored.get(0).name() : table.bareName());
  }

  private static Table table(TableName name, List<StoredTable> stored) {
    List<Table.Index> indexes =
        stored.stream()
            .limit(1)
            .flatMap(StoredTable::wholeIndexes)
            .map(index -> new Table.Index(index.name(), index.columns()))
            .toList();
    double rows = stored.stream().mapToDouble(StoredTable::rows).sum();
    return new Table(name, rows, List.of(), List.of(), indexes, List.of());
  }

  private static List<TableStatistics.CommonValues> commonValues(List<StoredTable> stored) {
    List<TableStatistics.CommonValues> columns = new ArrayList<>();
    if (stored.size() == 1) {
      stored
          .get(0)
          .counts()
          .forEach(
              (key, counts) ->
                  columns.add(
                      new TableStatistics.CommonValues(key, counts.common(), counts.mean())));
    }
    return columns;
  }
}
