package dev.plancast.training.serving;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;

/** Uses the shop as an application would, notes all that it sees, and leaves it unchanged. */
final class Tour {

  /** Some fail on a standby or an older server, and must then fail alike through plancast. */
  private static final List<String> STATEMENTS =
      List.of(
          "SELECT city, count(*) FROM customer WHERE city LIKE 'city1%' GROUP BY 1 ORDER BY 1",
          "SELECT id, rank() OVER (ORDER BY total, id) FROM orders ORDER BY 2 LIMIT 3",
          "SELECT count(*) FROM orders WHERE total > (SELECT avg(total) FROM orders)",
          "SELECT count(*) FROM customer WHERE id NOT IN (SELECT customer FROM orders)",
          "SELECT id FROM orders WHERE id < 4 INTERSECT SELECT id FROM customer ORDER BY 1",
          "WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n WHERE i < 3) TABLE n",
          "SELECT 1; SELECT city FROM customer WHERE id = 5",
          "SELECT no_such_column FROM orders",
          "SELECT 1 / 0",
          "SELECT total FROM orders WHERE id = 3 FOR UPDATE",
          "INSERT INTO item VALUES (1, 2, 3) RETURNING amount",
          "INSERT INTO customer (id) VALUES (1) ON CONFLICT DO NOTHING",
          "DELETE FROM item WHERE order_id = 2",
          "MERGE INTO orders o USING customer c ON o.id = c.id AND c.id < 3"
              + " WHEN MATCHED THEN UPDATE SET total = c.age",
          "CREATE TEMP TABLE open AS SELECT * FROM orders WHERE state = 'open'",
          "SELECT count(*) FROM open");

  private final Connection connection;
  private final List<String> seen = new ArrayList<>();

  private Tour(Connection connection) {
    this.connection = connection;
  }

  static List<String> of(Connection connection) throws Exception {
    Tour tour = new Tour(connection);
    tour.joinWithChangingValues();
    connection.setAutoCommit(false);
    tour.joinWithChangingValues();
    for (String sql : STATEMENTS) {
      tour.attempt(() -> tour.execute(sql));
    }
    tour.attempt(tour::batch);
    tour.attempt(() -> tour.execute("SELECT sum(total), (SELECT count(*) FROM item) FROM orders"));
    connection.rollback();
    connection.setAutoCommit(true);
    return tour.seen;
  }

  /** Runs often enough for pgjdbc to prepare it on the server, and in a transaction by cursor. */
  private void joinWithChangingValues() throws SQLException {
    try (PreparedStatement join =
        connection.prepareStatement(
            "SELECT o.id FROM customer c JOIN orders o ON o.customer = c.id"
                + " WHERE c.city = ? AND o.total < ? ORDER BY 1")) {
      join.setFetchSize(2);
      for (int i = 0; i < 7; i++) {
        join.setString(1, "city" + i);
        join.setInt(2, 10 * i);
        seen.add(rows(join.executeQuery()) + " " + join.getWarnings());
      }
    }
  }

  private void attempt(Callable<String> step) throws Exception {
    Savepoint before = connection.setSavepoint();
    try {
      seen.add(step.call());
    } catch (SQLException e) {
      seen.add(e.getClass() + " " + e.getSQLState() + " " + e.getMessage());
      connection.rollback(before);
    }
  }

  private String execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      List<Object> results = new ArrayList<>();
      boolean hasRows = statement.execute(sql);
      while (hasRows || statement.getUpdateCount() != -1) {
        results.add(hasRows ? rows(statement.getResultSet()) : statement.getUpdateCount());
        hasRows = statement.getMoreResults();
      }
      return results + " " + statement.getWarnings();
    }
  }

  private String batch() throws SQLException {
    try (PreparedStatement update =
        connection.prepareStatement("UPDATE orders SET total = total + 1 WHERE id < ?")) {
      for (int id = 1; id < 4; id++) {
        update.setInt(1, id);
        update.addBatch();
      }
      return Arrays.toString(update.executeBatch());
    }
  }

  private static List<String> rows(ResultSet result) throws SQLException {
    List<String> values = new ArrayList<>();
    while (result.next()) {
      for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
        values.add(result.getString(column));
      }
    }
    return values;
  }
}
