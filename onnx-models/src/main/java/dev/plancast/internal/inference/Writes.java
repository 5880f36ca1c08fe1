package dev.plancast.internal.inference;

import dev.plancast.internal.cardinality.Flow;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;

/**
 * Prices the writing of rows, which no label shows because training only reads. The prices are in
 * milliseconds for each row, and are round figures from bulk writes to cached tables.
 */
final class Writes {

  private static final double NEW_ROW = 0.000_7;
  private static final double OLD_ROW = 0.000_4;
  private static final double INDEX_ENTRY = 0.001_5;

  /** A foreign key is checked by a trigger that runs a query. */
  private static final double KEY_CHECK = 0.006;

  private static final double SCANNED_ROW = 0.000_03;

  private Writes() {}

  /** Returns the time that a node spends writing, which for most is none. */
  static double millis(Flow flow, Catalog catalog) {
    Flow input = flow.child(PlanNode.Role.OUTER);
    if (flow.node().operation() != Operation.MODIFY_TABLE || input == null) {
      return 0;
    }
    PlanNode.Target target = flow.node().target();
    Table table = catalog.find(target.schema(), target.relation()).orElse(null);
    double newRow = NEW_ROW + INDEX_ENTRY * (table == null ? 1 : table.indexes().size());
    double each =
        switch (flow.node().type()) {
          case "Insert" -> newRow + (table == null ? 0 : findingParents(table, catalog));
          case "Delete" -> OLD_ROW + (table == null ? 0 : findingChildren(table, catalog));
          default -> OLD_ROW + newRow;
        };
    return input.rows() * each;
  }

  private static double findingParents(Table table, Catalog catalog) {
    return KEY_CHECK
        * catalog.foreignKeys().stream().filter(key -> key.left().equals(table.name())).count();
  }

  /** Without an index, each deleted row costs a scan of the whole table that refers to it. */
  private static double findingChildren(Table table, Catalog catalog) {
    double millis = 0;
    for (JoinEdge key : catalog.foreignKeys()) {
      if (key.right().equals(table.name())) {
        double scanned =
            catalog
                .find(key.left().schema(), key.left().name())
                .filter(child -> !isIndexed(child, key))
                .map(Table::rows)
                .orElse(0.0);
        millis += KEY_CHECK + scanned * SCANNED_ROW;
      }
    }
    return millis;
  }

  private static boolean isIndexed(Table child, JoinEdge key) {
    return child.indexes().stream()
        .anyMatch(
            index ->
                !index.columns().isEmpty() && key.leftColumns().contains(index.columns().get(0)));
  }
}
