package dev.plancast.training.database;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Groups the columns that joins lead between, directly or through others. */
final class JoinGroups {

  record JoinColumn(TableName table, String column) {}

  private JoinGroups() {}

  /** Returns the groups, in which a partitioned table's column stands with its partitions'. */
  static List<List<JoinColumn>> of(Catalog catalog, List<JoinEdge> edges) {
    Map<JoinColumn, Set<JoinColumn>> neighbours = new LinkedHashMap<>();
    for (JoinEdge edge : edges) {
      for (int i = 0; i < edge.leftColumns().size(); i++) {
        JoinColumn left = new JoinColumn(edge.left(), edge.leftColumns().get(i));
        link(neighbours, left, new JoinColumn(edge.right(), edge.rightColumns().get(i)));
      }
    }
    for (JoinColumn key : List.copyOf(neighbours.keySet())) {
      catalog.find(key.table().schema(), key.table().name()).map(Table::partitions).stream()
          .flatMap(List::stream)
          .forEach(partition -> link(neighbours, key, new JoinColumn(partition, key.column())));
    }
    List<List<JoinColumn>> groups = new ArrayList<>();
    Set<JoinColumn> placed = new LinkedHashSet<>();
    for (JoinColumn start : neighbours.keySet()) {
      if (placed.add(start)) {
        List<JoinColumn> group = new ArrayList<>(List.of(start));
        for (int next = 0; next < group.size(); next++) {
          neighbours.getOrDefault(group.get(next), Set.of()).stream()
              .filter(placed::add)
              .forEach(group::add);
        }
        groups.add(group);
      }
    }
    return groups;
  }

  private static void link(
      Map<JoinColumn, Set<JoinColumn>> neighbours, JoinColumn a, JoinColumn b) {
    neighbours.computeIfAbsent(a, unused -> new LinkedHashSet<>()).add(b);
    neighbours.computeIfAbsent(b, unused -> new LinkedHashSet<>()).add(a);
  }
}
