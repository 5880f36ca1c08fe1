package dev.plancast.benchmarks.advice;

import dev.plancast.training.advice.ProposedIndex;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Builds indexes on a full copy of a database, and times statements with any of them. An index is
 * built once and then marked invalid, so a later run finds it there. For one thread.
 */
final class RealIndexes implements AutoCloseable {
  private static final int RUNS = 3;

  /** A run that takes this long isn't repeated more than once. */
  private static final double LONG_MILLIS = 200;

  /** The schema's indexes that no constraint needs. */
  static final String SECONDARY =
      """
      SELECT indexrelid::regclass::text FROM pg_index JOIN pg_class c ON c.oid = indexrelid
      WHERE indexrelid >= 16384 AND NOT indisunique AND relname !~ '^(advised|plancast)_'
        AND relnamespace <> 'pg_toast'::regnamespace""";

  private record Timed(double millis, boolean ended) {}

  private final Connection connection;
  private final Map<String, Timed> byPlan = new HashMap<>();

  RealIndexes(String url) throws SQLException {
    connection = DriverManager.getConnection(url);
  }

  /** Builds an index unless it is there, and returns its real size. */
  double megabytes(ProposedIndex index) throws SQLException {
    String name = name(index);
    if (texts("SELECT relname FROM pg_class WHERE relname = '" + name + "'").isEmpty()) {
      for (String sql : index.runBefore()) {
        texts(sql);
      }
      texts(
          "CREATE INDEX %s ON %s %s"
              .formatted(name, index.definition().table().quoted(), index.definition().sql()));
      for (String sql : index.runAfter()) {
        texts(sql);
      }
      setValid(parts(List.of(index)), false);
    }
    return Double.parseDouble(
        texts(
                "SELECT sum(pg_relation_size(part)) / 2 ^ 20 FROM (%s) p (part)"
                    .formatted(parts(List.of(index))))
            .get(0));
  }

  double megabytes(Collection<ProposedIndex> indexes) throws SQLException {
    double sum = 0;
    for (ProposedIndex index : indexes) {
      sum += megabytes(index);
    }
    return sum;
  }

  /**
   * Returns a statement's best time, or the timeout. Whatever it writes is rolled back.
   *
   * @param stripped whether the schema's own secondary indexes are hidden
   */
  double millis(String sql, Collection<ProposedIndex> indexes, boolean stripped, double timeout)
      throws SQLException {
    megabytes(indexes);
    connection.setAutoCommit(false);
    try {
      if (stripped) {
        setValid("SELECT name::regclass FROM (" + SECONDARY + ") s (name)", false);
      }
      if (!indexes.isEmpty()) {
        setValid(parts(indexes), true);
      }
      // No plan shows the indexes that a DELETE's foreign keys use.
      String plan =
          sql
              + texts("EXPLAIN (COSTS OFF) " + sql)
              + (sql.startsWith("DELETE") ? List.of(indexes, stripped) : "");
      Timed timed = byPlan.get(plan);
      if (timed == null || (!timed.ended && timed.millis < timeout)) {
        timed = time(sql, timeout);
        byPlan.put(plan, timed);
      }
      return Math.min(timeout, timed.millis);
    } finally {
      connection.rollback();
      connection.setAutoCommit(true);
    }
  }

  private Timed time(String sql, double timeout) throws SQLException {
    double best = timeout;
    for (int run = 0; run < (best < LONG_MILLIS ? RUNS : 2); run++) {
      texts("SAVEPOINT run; SET LOCAL statement_timeout = " + (long) Math.ceil(timeout));
      try {
        List<String> lines = texts("EXPLAIN (ANALYZE, TIMING OFF) " + sql);
        best =
            Math.min(
                best, Double.parseDouble(lines.get(lines.size() - 1).replaceAll("[^\\d.]", "")));
      } catch (SQLException e) {
        if (!"57014".equals(e.getSQLState())) {
          throw e;
        }
      } finally {
        texts("ROLLBACK TO run");
      }
    }
    return new Timed(best, best < timeout);
  }

  /** Writes are rolled back, so an index stays right though they pass it by. */
  private void setValid(String indexes, boolean valid) throws SQLException {
    texts(
        "UPDATE pg_index SET indisvalid = %s, indisready = %s WHERE indexrelid IN (%s)"
            .formatted(valid, valid, indexes));
  }

  private static String parts(Collection<ProposedIndex> indexes) {
    return indexes.stream()
        .map(RealIndexes::name)
        .map(
            it ->
                "SELECT '"
                    + it
                    + "'::regclass UNION SELECT relid FROM pg_partition_tree('"
                    + it
                    + "')")
        .collect(Collectors.joining(" UNION "));
  }

  private static String name(ProposedIndex index) {
    return "advised_" + Integer.toHexString(index.statements().hashCode());
  }

  List<String> texts(String sql) throws SQLException {
    return texts(connection, sql);
  }

  /** Runs any statement, and returns the first column of its rows. */
  static List<String> texts(Connection connection, String sql) throws SQLException {
    List<String> values = new ArrayList<>();
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      if (statement.execute(sql)) {
        for (ResultSet rows = statement.getResultSet(); rows.next(); ) {
          values.add(rows.getString(1));
        }
      }
    }
    return values;
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
