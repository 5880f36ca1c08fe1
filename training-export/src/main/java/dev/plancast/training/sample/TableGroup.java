package dev.plancast.training.sample;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.TableName;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A table that is sampled by its own rows, and the tables that are sampled as their children.
 * Immutable.
 *
 * @param children each with its join to the parent, in which it is on the left
 */
record TableGroup(TableProfile parent, Map<JoinEdge, TableProfile> children) {
  /** With more children to a parent, a sample would hold too few parents. */
  private static final double MOST_CHILDREN = 64;

  /** A table with fewer children to a parent doesn't make a group, though it may join one. */
  private static final double LEAST_CHILDREN = 1.5;

  /** Each key is looked up in each partition. */
  private static final int MOST_PARTITIONS = 64;

  /** Tells whether an index finds the children of a parent. */
  interface IndexTest {
    boolean isIndexed(JoinEdge join, TableProfile child, TableProfile parent) throws SQLException;
  }

  /**
   * Groups tables that are too large to sample whole. The largest choose first, each the parent
   * whose join the log uses most. A child has no children of its own.
   *
   * @param joins those to a unique key, which is on the right
   */
  static List<TableGroup> of(List<TableProfile> tables, List<JoinEdge> joins, IndexTest test)
      throws SQLException {
    Map<TableName, TableGroup> groups = new LinkedHashMap<>();
    tables.forEach(it -> groups.put(it.table().name(), new TableGroup(it, new LinkedHashMap<>())));
    for (TableProfile child :
        tables.stream().sorted(Comparator.comparingDouble(it -> -it.rows())).toList()) {
      TableName name = child.table().name();
      if (!Objects.requireNonNull(groups.get(name)).children.isEmpty()
          || child.table().partitions().size() > MOST_PARTITIONS) {
        continue;
      }
      List<Map.Entry<JoinEdge, TableGroup>> choices = new ArrayList<>();
      for (JoinEdge join : joins) {
        TableGroup group = groups.get(join.right());
        if (join.left().equals(name)
            && !join.right().equals(name)
            && group != null
            && group.takes(child)) {
          choices.add(Map.entry(join, group));
        }
      }
      choices.sort(
          Comparator.comparingDouble(
              it -> -it.getValue().parent.claim() * it.getValue().parent.rows()));
      for (Map.Entry<JoinEdge, TableGroup> choice : choices) {
        if (test.isIndexed(choice.getKey(), child, choice.getValue().parent)) {
          choice.getValue().children.put(choice.getKey(), child);
          groups.remove(name);
          break;
        }
      }
    }
    return List.copyOf(groups.values());
  }

  private boolean takes(TableProfile child) {
    double each = child.rows() / Math.max(1, parent.rows());
    return each <= MOST_CHILDREN && (each >= LEAST_CHILDREN || !children.isEmpty());
  }

  double claim() {
    return tables().mapToDouble(TableProfile::claim).sum();
  }

  double wholeBytes() {
    return tables().mapToDouble(TableProfile::wholeBytes).sum();
  }

  /** Returns the bytes that the group takes once its largest table has so many rows, or all. */
  double bytesAt(int rows) {
    double largest = tables().mapToDouble(TableProfile::rows).max().orElseThrow();
    return wholeBytes() * Math.min(1, rows / Math.max(1, largest));
  }

  private Stream<TableProfile> tables() {
    return Stream.concat(Stream.of(parent), children.values().stream());
  }
}
