package dev.plancast.internal.tables;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.NotEstimableException;
import dev.plancast.internal.session.Probe;
import java.lang.System.Logger.Level;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Row security hides a table's {@code pg_stats}, but the planner still uses them. Its estimate for
 * a column's join with itself limits how many rows any one value has, and names no value.
 */
final class HiddenStatistics {
  /**
   * Rows are multiplied, since the planner rounds what a policy leaves of them. The OFFSET keeps
   * the policy from deciding the join's condition.
   */
  private static final String SIDE =
      "(SELECT %s AS v, pg_catalog.generate_series(1, 1000000) FROM %s OFFSET 0)";

  private HiddenStatistics() {}

  /**
   * Returns the table's parts, with counts for the indexed columns that lack them where there are
   * any to be had.
   */
  static List<StoredTable> addTo(
      List<StoredTable> stored, String name, Probe probe, Deadline deadline) throws SQLException {
    List<String> columns =
        stored.stream()
            .filter(table -> table.likelyRows() > 0)
            .flatMap(
                table ->
                    table
                        .wholeIndexes()
                        .flatMap(index -> index.columns().stream())
                        .filter(
                            column ->
                                !column.isEmpty()
                                    && !table.counts().containsKey(column)
                                    && table.keyAmong(Set.of(column)).isEmpty()))
            .distinct()
            .toList();
    List<Double> shares = columns.isEmpty() ? List.of() : shares(columns, name, probe, deadline);
    double whole = stored.stream().mapToDouble(StoredTable::rows).sum();
    List<StoredTable> counted = new ArrayList<>();
    for (StoredTable table : stored) {
      Map<String, ValueCounts> counts = new HashMap<>(table.counts());
      for (int i = 0; i < shares.size(); i++) {
        counts.putIfAbsent(
            columns.get(i), ValueCounts.ofSelfJoin(table.rows(), whole, shares.get(i)));
      }
      counted.add(table.withCounts(counts));
    }
    return counted;
  }

  /** Returns for each column the share of all pairs of rows that are equal in it. */
  private static List<Double> shares(
      List<String> columns, String table, Probe probe, Deadline deadline) throws SQLException {
    StringBuilder sql = new StringBuilder("SET LOCAL max_parallel_workers_per_gather = 0");
    for (String column : columns) {
      String side = SIDE.formatted(Quotes.name(column), table);
      sql.append(";EXPLAIN (FORMAT JSON) SELECT FROM " + side + " a JOIN " + side + " b USING (v)");
    }
    try {
      List<Double> shares = new ArrayList<>();
      for (String json : probe.askCatalog(sql.toString(), List.of(), deadline)) {
        PlanNode join = PlanParser.parse(json).root();
        List<Double> sides =
            join.children().stream()
                .filter(
                    child ->
                        child.role() == PlanNode.Role.OUTER || child.role() == PlanNode.Role.INNER)
                .map(child -> child.planned().rows())
                .toList();
        shares.add(
            sides.size() == 2
                ? join.planned().rows() / Math.max(1, sides.get(0) * sides.get(1))
                : 1);
      }
      return shares;
    } catch (NotEstimableException | PlanException e) {
      Log.DRIVER.log(
          Level.DEBUG, "Only the unique keys of a table under row security give bounds", e);
      return List.of();
    }
  }
}
