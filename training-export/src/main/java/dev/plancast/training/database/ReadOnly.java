package dev.plancast.training.database;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * A short read-only transaction for reading the catalog and samples, under the {@link Safeguards}.
 * Its settings and locks end with it. For one thread.
 */
public final class ReadOnly implements AutoCloseable {
  private static final int FETCH_ROWS = 1000;
  private static final Duration LONGEST = Duration.ofMinutes(1);
  private static final Duration LOCK_TIMEOUT = Duration.ofSeconds(1);

  /** No user's function or type can stand in for a built-in one. */
  private static final String SEARCH_PATH = "pg_catalog, pg_temp";

  private static final Map<String, String> SETTINGS =
      Map.of(
          "search_path", SEARCH_PATH,
          // Planning would otherwise look into the functions that a table's checks call.
          "constraint_exclusion", "off",
          // A query that a row policy would filter fails before the policy's functions can run.
          "row_security", "off",
          "extra_float_digits", "3",
          "work_mem", "64MB",
          // One process that starts at the first page meets the rows in the same order every time.
          "synchronize_seqscans", "off",
          "max_parallel_workers_per_gather", "0",
          "jit", "off");

  public interface RowReader {
    void read(ResultSet row) throws SQLException;
  }

  private final Connection connection;
  private final Duration timeout;
  private final Safeguards.Transaction transaction;

  public ReadOnly(Connection connection) throws SQLException {
    this(connection, LONGEST);
  }

  /** Begins on a connection that has no work of its own pending. Each query has the timeout. */
  public ReadOnly(Connection connection, Duration timeout) throws SQLException {
    this(connection, Safeguards.of(connection), timeout, Map.of());
  }

  /** Begins with safeguards that are already known, and with further settings. */
  public ReadOnly(
      Connection connection, Safeguards safeguards, Duration timeout, Map<String, String> further)
      throws SQLException {
    this.connection = connection;
    this.timeout = timeout.compareTo(LONGEST) < 0 ? timeout : LONGEST;
    Map<String, String> settings = new HashMap<>(SETTINGS);
    settings.putAll(further);
    transaction = safeguards.begin(connection, this.timeout, LOCK_TIMEOUT, settings);
  }

  /** Streams a query's rows. */
  public void query(String sql, RowReader reader, String... parameters) throws SQLException {
    long start = System.nanoTime();
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.setFetchSize(FETCH_ROWS);
      for (int i = 0; i < parameters.length; i++) {
        statement.setString(i + 1, parameters[i]);
      }
      try (ResultSet rows = statement.executeQuery()) {
        for (long count = 1; rows.next(); count++) {
          reader.read(rows);
          // The server starts its own timeout afresh for each fetch.
          if (count % FETCH_ROWS == 0 && System.nanoTime() - start > timeout.toNanos()) {
            throw SqlErrors.timeout();
          }
        }
      }
    }
  }

  /** Returns a query's plan as text. */
  public String plan(String sql, String... parameters) throws SQLException {
    StringBuilder plan = new StringBuilder();
    query("EXPLAIN " + sql, row -> plan.append(row.getString(1)).append('\n'), parameters);
    return plan.toString();
  }

  /**
   * Has the server read a table's index expressions under the role's own search path, which the
   * functions in them may need. It keeps the result, so that later queries can do without that
   * path. The one statement that is planned under it names no function, operator or type.
   */
  public void loadIndexes(String relation, String searchPath) throws SQLException {
    String set = "SELECT pg_catalog.set_config('search_path', ?, true)";
    query(set, row -> {}, searchPath);
    plan("SELECT FROM " + relation);
    query(set, row -> {}, SEARCH_PATH);
  }

  @Override
  public void close() throws SQLException {
    transaction.close();
  }
}
