package dev.plancast.internal.tables;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.OnDelete;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.TableStatistics;
import dev.plancast.internal.plan.WriteTarget;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Describes a statement's tables to the model. It all comes from the catalog and {@code pg_stats}.
 */
public final class PlanStatistics {
  private PlanStatistics() {}

  /**
   * Returns what a model can use for one plan.
   *
   * @param assigned the columns that an UPDATE sets, or none if they aren't known
   * @param withRows whether the model has no tables of its own
   */
  public static TableStatistics of(
      Plan plan, Tables tables, Set<String> assigned, boolean withRows) {
    if (hasNamesakes(tables)) {
      return TableStatistics.NONE;
    }
    Set<String> scanned = new HashSet<>();
    Set<String> searched = new HashSet<>();
    Map<String, Double> partialIndexes = new HashMap<>();
    Map<String, WriteTarget> targets = new HashMap<>();
    for (PlanNode node : plan.nodes()) {
      String relation = node.target().relation();
      searched.add(node.target().index());
      if (node.scansTable() && withRows) {
        scanned.add(relation);
      } else if (node.operation() == Operation.MODIFY_TABLE) {
        tables.byName().values().stream()
            .filter(table -> !table.stored().isEmpty() && name(table).name().equals(relation))
            .forEach(table -> targets.put(relation, target(table, assigned)));
      }
    }
    Map<TableName, Table> described = new LinkedHashMap<>();
    Map<TableName, Map<String, TableStatistics.OfColumn>> columns = new HashMap<>();
    Map<JoinEdge, OnDelete> keys = new LinkedHashMap<>();
    double diskMillis = 0;
    boolean cascades = withRows && plan.root().anyMatch(node -> node.type().equals("Delete"));
    for (NamedTable table : tables.byName().values()) {
      diskMillis = Math.max(diskMillis, table.diskMillis());
      for (StoredTable stored : table.stored()) {
        for (StoredTable.TableIndex index : stored.indexes()) {
          if (index.isPartial()
              && index.entries() >= 0
              && stored.likelyRows() > 0
              && searched.contains(index.name())) {
            partialIndexes.put(
                index.name(), Math.min(1, Math.max(1, index.entries()) / stored.likelyRows()));
          }
        }
        if (scanned.contains(stored.name()) || (cascades && table.stored().size() == 1)) {
          TableName name = new TableName("", stored.name());
          described.putIfAbsent(name, table(name, List.of(stored)));
          columns.putIfAbsent(name, columns(stored));
        }
      }
      if (cascades && !table.stored().isEmpty()) {
        described.putIfAbsent(name(table), table(name(table), table.stored()));
        addKeys(table, tables, keys);
      }
    }
    Catalog catalog =
        new Catalog(List.copyOf(described.values()), List.copyOf(keys.keySet()), keys);
    return new TableStatistics(catalog, columns, partialIndexes, targets, diskMillis);
  }

  /** A plan may name no schemas, and then tables of one name can't be told apart. */
  private static boolean hasNamesakes(Tables tables) {
    Map<String, String> schemas = new HashMap<>();
    return tables.byName().values().stream()
        .flatMap(table -> table.stored().stream())
        .anyMatch(
            stored ->
                !schemas
                    .computeIfAbsent(stored.name(), name -> stored.schema())
                    .equals(stored.schema()));
  }

  private static void addKeys(NamedTable table, Tables tables, Map<JoinEdge, OnDelete> keys) {
    for (NamedTable.ReferringKey key : table.keys()) {
      NamedTable child = tables.byName().get(key.table());
      if (child != null) {
        OnDelete action = key.changesRows() ? OnDelete.UPDATE : OnDelete.CHECK;
        keys.put(
            new JoinEdge(name(child), key.columns(), name(table), key.referred()),
            key.cascades() ? OnDelete.CASCADE : action);
      }
    }
  }

  /** Returns the name that a plan prints. A partitioned table isn't among those that it stores. */
  private static TableName name(NamedTable table) {
    List<StoredTable> stored = table.stored();
    return new TableName("", stored.size() == 1 ? stored.get(0).name() : table.bareName());
  }

  private static Table table(TableName name, List<StoredTable> stored) {
    List<StoredTable.TableIndex> whole = stored.get(0).wholeIndexes().toList();
    // A table that was never analyzed has no rows here, which leaves its size to the planner.
    double rows =
        stored.stream().mapToDouble(StoredTable::likelyRows).filter(Double::isFinite).sum();
    return new Table(
        name,
        rows,
        List.of(),
        whole.stream()
            .filter(StoredTable.TableIndex::unique)
            .map(StoredTable.TableIndex::columns)
            .toList(),
        whole.stream().map(index -> new Table.Index(index.name(), index.columns())).toList(),
        List.of());
  }

  private static Map<String, TableStatistics.OfColumn> columns(StoredTable stored) {
    Map<String, TableStatistics.OfColumn> columns = new HashMap<>();
    stored
        .counts()
        .forEach(
            (name, counts) ->
                columns.put(
                    name,
                    new TableStatistics.OfColumn(
                        counts.common(), counts.mean(), counts.correlation())));
    return columns;
  }

  private static WriteTarget target(NamedTable table, Set<String> assigned) {
    StoredTable first = table.stored().get(0);
    List<WriteTarget.Index> indexes = new ArrayList<>();
    for (StoredTable.TableIndex index : first.indexes()) {
      List<String> used = new ArrayList<>(index.columns());
      used.addAll(index.predicateColumns());
      ValueCounts counts = first.counts().get(used.get(0));
      indexes.add(new WriteTarget.Index(index.method(), used, counts == null ? 0 : counts.bytes()));
    }
    return new WriteTarget(indexes, table.writes().triggers(), table.writes().hasRoom(), assigned);
  }
}
