package dev.plancast.internal.inference;

import dev.plancast.internal.cardinality.Flow;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Prices the writing of rows, which no label shows because training only reads. The prices are in
 * milliseconds for each row, and are round figures from bulk writes to cached tables. Threads may
 * share one.
 */
final class Writes {

  private static final double NEW_ROW = 0.000_7;
  private static final double OLD_ROW = 0.000_4;
  private static final double INDEX_ENTRY = 0.001_5;

  /** A foreign key is checked by a trigger that runs a query. */
  private static final double KEY_CHECK = 0.006;

  private static final double SCANNED_ROW = 0.000_03;

  private final Catalog catalog;
  private final Set<TableName> newlyIndexed = ConcurrentHashMap.newKeySet();

  Writes(Catalog catalog) {
    this.catalog = catalog;
  }

  /** Takes it that a table's new index serves its foreign keys. */
  void gainedIndex(TableName table) {
    newlyIndexed.add(table);
  }

  /** Returns the time that a node spends writing, which for most is none. */
  double millis(Flow flow) {
    Flow input = flow.child(PlanNode.Role.OUTER);
    if (flow.node().operation() != Operation.MODIFY_TABLE || input == null) {
      return 0;
    }
    PlanNode.Target target = flow.node().target();
    Table table = catalog.find(target.schema(), target.relation()).orElse(null);
    double newRow = NEW_ROW + INDEX_ENTRY * (table == null ? 1 : table.indexes().size());
    double each =
        switch (flow.node().type()) {
          case "Insert" -> newRow + (table == null ? 0 : findingParents(table));
          case "Delete" -> OLD_ROW + (table == null ? 0 : findingChildren(table));
          default -> OLD_ROW + newRow;
        };
    return input.rows() * each;
  }

  private double findingParents(Table table) {
    return KEY_CHECK
        * catalog.foreignKeys().stream().filter(key -> key.left().equals(table.name())).count();
  }

  /** Without an index, each deleted row costs a scan of the whole table that refers to it. */
  private double findingChildren(Table table) {
    return catalog.foreignKeys().stream()
        .filter(key -> key.right().equals(table.name()))
        .mapToDouble(key -> KEY_CHECK + SCANNED_ROW * scanned(key.left(), key))
        .sum();
  }

  private double scanned(TableName name, JoinEdge key) {
    Table child = catalog.find(name.schema(), name.name()).orElse(null);
    if (child == null || newlyIndexed.contains(name) || isIndexed(child, key)) {
      return 0;
    }
    return child.partitions().isEmpty()
        ? child.rows()
        : child.partitions().stream().mapToDouble(partition -> scanned(partition, key)).sum();
  }

  private static boolean isIndexed(Table child, JoinEdge key) {
    return child.indexes().stream()
        .anyMatch(
            index ->
                !index.columns().isEmpty() && key.leftColumns().contains(index.columns().get(0)));
  }
}
