package dev.plancast.internal.feature;

import dev.plancast.internal.cardinality.Leaves;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Column;
import dev.plancast.internal.predicate.Predicate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The paper's metadata feature: the names of the tables, indexes and columns that a node uses. */
public final class Metadata {

  private final Map<String, String> tableOfAlias = new HashMap<>();
  private final IdentityHashMap<PlanNode, String> ownTable = new IdentityHashMap<>();
  private String onlyTable = "";

  Metadata(PlanNode root) {
    findTables(root, "");
    if (tableOfAlias.size() == 1) {
      onlyTable = tableOfAlias.values().iterator().next();
    }
  }

  /** Returns every name in a plan, once each. */
  public static Set<String> names(PlanNode root) {
    Set<String> names = new LinkedHashSet<>();
    new Metadata(root).collect(root, names);
    return names;
  }

  static String tableName(String relation) {
    return "table " + relation;
  }

  List<String> of(PlanNode node) {
    Set<String> names = new LinkedHashSet<>();
    if (!node.target().relation().isEmpty()) {
      names.add(tableName(node.target().relation()));
    }
    if (!node.target().index().isEmpty()) {
      names.add("index " + node.target().index());
    }
    List<Expression> used = new ArrayList<>(node.keys());
    PlanNode.Conditions conditions = node.conditions();
    for (Predicate condition :
        List.of(conditions.access(), conditions.joinFilter(), conditions.filter())) {
      used.addAll(Leaves.of(condition));
    }
    for (Expression expression : used) {
      Column column = Leaves.column(expression);
      if (column != null) {
        names.add(columnName(column, node));
      }
    }
    return List.copyOf(names);
  }

  /** Returns {@code table.column}, or the column's name alone if it isn't a table's. */
  String columnName(Column column, PlanNode node) {
    String own = ownTable.getOrDefault(node, onlyTable);
    String table = column.alias().isEmpty() ? own : tableOfAlias.getOrDefault(column.alias(), "");
    return table.isEmpty() ? column.name() : table + "." + column.name();
  }

  private void findTables(PlanNode node, String above) {
    String relation = node.target().relation();
    if (!relation.isEmpty()) {
      tableOfAlias.put(node.target().alias(), relation);
      ownTable.put(node, relation);
    } else if (node.operation() == Operation.BITMAP_INDEX_SCAN) {
      ownTable.put(node, above);
    }
    node.children().forEach(child -> findTables(child, relation.isEmpty() ? above : relation));
  }

  private void collect(PlanNode node, Set<String> names) {
    names.addAll(of(node));
    node.children().forEach(child -> collect(child, names));
  }
}
