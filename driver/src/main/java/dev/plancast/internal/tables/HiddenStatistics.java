package dev.plancast.internal.tables;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.plan.PlanException;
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

  /**
   * Four plans for each column: its rows, those that aren't null, its values, and its equal pairs.
   */
  private static final List<String> QUESTIONS =
      List.of(
          "SELECT FROM # a",
          "SELECT FROM # a WHERE v IS NOT NULL",
          "SELECT DISTINCT v FROM # a",
          "SELECT FROM # a JOIN # b USING (v)");

  /** The shares of all rows that an average value has, and that the most common one has at most. */
  private record Spread(double mean, double largest) {
    /**
     * The share of equal pairs is the sum of the values' squared spreads. What it has beyond that
     * of an even spread is the sum of their squared distances from the mean, and so limits each.
     */
    static Spread of(double rows, double present, double values, double pairs) {
      double mean = present / rows / values;
      double uneven = Math.max(0, pairs / rows / rows - mean * present / rows);
      return new Spread(mean, mean + Math.sqrt(uneven));
    }
  }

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
    List<Spread> spreads = columns.isEmpty() ? List.of() : spreads(columns, name, probe, deadline);
    double whole = stored.stream().mapToDouble(StoredTable::rows).sum();
    List<StoredTable> counted = new ArrayList<>();
    for (StoredTable table : stored) {
      Map<String, ValueCounts> counts = new HashMap<>(table.counts());
      for (int i = 0; i < spreads.size(); i++) {
        counts.putIfAbsent(
            columns.get(i),
            ValueCounts.ofShares(table.rows(), whole, spreads.get(i).mean, spreads.get(i).largest));
      }
      counted.add(table.withCounts(counts));
    }
    return counted;
  }

  private static List<Spread> spreads(
      List<String> columns, String table, Probe probe, Deadline deadline) throws SQLException {
    StringBuilder sql = new StringBuilder("SET LOCAL max_parallel_workers_per_gather = 0");
    for (String column : columns) {
      String side = SIDE.formatted(Quotes.name(column), table);
      QUESTIONS.forEach(
          question -> sql.append(";EXPLAIN (FORMAT JSON) ").append(question.replace("#", side)));
    }
    try {
      double[] rows =
          probe.askCatalog(sql.toString(), List.of(), deadline).stream()
              .mapToDouble(json -> Math.max(1, PlanParser.parse(json).root().planned().rows()))
              .toArray();
      List<Spread> spreads = new ArrayList<>();
      for (int i = 0; i < rows.length; i += QUESTIONS.size()) {
        spreads.add(Spread.of(rows[i], rows[i + 1], rows[i + 2], rows[i + 3]));
      }
      return spreads;
    } catch (NotEstimableException | PlanException e) {
      Log.DRIVER.log(
          Level.DEBUG, "Only the unique keys of a table under row security give bounds", e);
      return List.of();
    }
  }
}
