package dev.plancast.training.database;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;

/** A short read-only transaction, whose settings and locks end with it. For one thread. */
final class ReadOnly implements AutoCloseable {

  private static final int FETCH_ROWS = 1000;
  private static final Duration LONGEST = Duration.ofMinutes(1);

  // With this search path, no user's function or type can stand in for a built-in one. One process
  // that starts at the first page meets the rows in the same order every time.
  private static final String SETTINGS =
      """
      SET TRANSACTION READ ONLY;
      SET LOCAL search_path = pg_catalog, pg_temp;
      SET LOCAL lock_timeout = '1s';
      SET LOCAL extra_float_digits = 3;
      SET LOCAL work_mem = '64MB';
      SET LOCAL synchronize_seqscans = off;
      SET LOCAL max_parallel_workers_per_gather = 0;
      SET LOCAL jit = off""";

  interface RowReader {
    void read(ResultSet row) throws SQLException;
  }

  private final Connection connection;
  private final boolean autoCommit;

  ReadOnly(Connection connection) throws SQLException {
    this(connection, LONGEST);
  }

  /** Begins on a connection that has no work of its own pending. */
  ReadOnly(Connection connection, Duration timeout) throws SQLException {
    this.connection = connection;
    autoCommit = connection.getAutoCommit();
    connection.setAutoCommit(false);
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          SETTINGS
              + "; SET LOCAL statement_timeout = "
              + Math.min(timeout.toMillis(), LONGEST.toMillis()));
    } catch (SQLException e) {
      // Nobody will close this, and its failed transaction would fail every later one.
      close();
      throw e;
    }
  }

  /** Streams a query's rows. */
  void query(String sql, RowReader reader, String... parameters) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.setFetchSize(FETCH_ROWS);
      for (int i = 0; i < parameters.length; i++) {
        statement.setString(i + 1, parameters[i]);
      }
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          reader.read(rows);
        }
      }
    }
  }

  @Override
  public void close() throws SQLException {
    SqlErrors.rollBack(connection);
    if (!SqlErrors.isLost(connection)) {
      connection.setAutoCommit(autoCommit);
    }
  }
}
