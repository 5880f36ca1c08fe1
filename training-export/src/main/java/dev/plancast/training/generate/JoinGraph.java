package dev.plancast.training.generate;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.training.workload.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The ways to join a database's tables: its foreign keys and the log's joins. Immutable. */
public final class JoinGraph {

  private final List<JoinEdge> edges = new ArrayList<>();
  private final Map<TableName, List<JoinEdge>> leaving = new HashMap<>();
  private final Map<Set<Set<List<Object>>>, Integer> uses = new LinkedHashMap<>();

  public JoinGraph(Catalog catalog, Workload workload) {
    for (JoinEdge key : catalog.foreignKeys()) {
      if (has(catalog, key.left()) && has(catalog, key.right())) {
        add(key, 0);
      }
    }
    workload.statements().forEach(statement -> statement.joins().forEach(join -> add(join, 1)));
  }

  /** Returns each join once. */
  public List<JoinEdge> edges() {
    return List.copyOf(edges);
  }

  /** Returns a table's joins, each turned so that the table is on its left. */
  List<JoinEdge> leaving(TableName table) {
    return leaving.getOrDefault(table, List.of());
  }

  /** Returns how many logged statements make a join. */
  int uses(JoinEdge edge) {
    return uses.getOrDefault(identity(edge), 0);
  }

  private void add(JoinEdge edge, int count) {
    if (!uses.containsKey(identity(edge))) {
      edges.add(edge);
      leaving.computeIfAbsent(edge.left(), table -> new ArrayList<>()).add(edge);
      leaving.computeIfAbsent(edge.right(), table -> new ArrayList<>()).add(edge.reversed());
    }
    uses.merge(identity(edge), count, Integer::sum);
  }

  /** Returns what a join is, whatever its direction and the order of its columns. */
  private static Set<Set<List<Object>>> identity(JoinEdge edge) {
    Set<Set<List<Object>>> pairs = new HashSet<>();
    for (int i = 0; i < edge.leftColumns().size(); i++) {
      pairs.add(
          Set.copyOf(
              List.of(
                  List.<Object>of(edge.left(), edge.leftColumns().get(i)),
                  List.<Object>of(edge.right(), edge.rightColumns().get(i)))));
    }
    return pairs;
  }

  private static boolean has(Catalog catalog, TableName table) {
    return catalog.find(table.schema(), table.name()).isPresent();
  }
}
