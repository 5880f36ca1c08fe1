package dev.plancast.training.advice;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.OnDelete;
import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the foreign keys that a DELETE follows without an index, which its plan doesn't show. */
final class UnindexedKeys {
  private UnindexedKeys() {}

  /** Returns an index for each such key, through every level of cascades. */
  static Set<IndexDefinition> of(Plan plan, Catalog catalog, Map<TableName, CopyTable> tables) {
    Deque<TableName> pending = new ArrayDeque<>();
    plan.nodes().stream()
        .filter(node -> node.type().equals("Delete"))
        .flatMap(node -> catalog.find(node.target().schema(), node.target().relation()).stream())
        .forEach(table -> pending.add(table.name()));
    Set<TableName> reached = new HashSet<>(pending);
    Set<IndexDefinition> indexes = new LinkedHashSet<>();
    while (!pending.isEmpty()) {
      TableName parent = pending.remove();
      for (JoinEdge key : catalog.foreignKeys()) {
        CopyTable child = tables.get(key.left());
        if (child == null || !key.right().equals(parent)) {
          continue;
        }
        if (catalog.find(key.left()).stream()
            .anyMatch(table -> key.leftColumns().stream().noneMatch(table::isIndexed))) {
          List<String> columns =
              key.leftColumns().stream()
                  .map(name -> child.columns().containsKey(name) ? name : Quotes.name(name))
                  .toList();
          indexes.add(IndexDefinition.btree(child.name(), columns));
        }
        if (catalog.onDelete(key) == OnDelete.CASCADE && reached.add(key.left())) {
          pending.add(key.left());
        }
      }
    }
    return indexes;
  }
}
