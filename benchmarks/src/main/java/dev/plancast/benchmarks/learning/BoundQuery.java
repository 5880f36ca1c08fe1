package dev.plancast.benchmarks.learning;

import dev.plancast.Estimate;
import dev.plancast.EstimatingConnection;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.internal.plan.PlanParser;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** A statement and its values. Immutable. */
record BoundQuery(String sql, List<Object> values) {

  Estimate estimate(EstimatingConnection connection) throws SQLException {
    return connection.estimate(sql, values.toArray());
  }

  /** Runs it as an application would, and reads all of its rows. */
  void run(Connection connection) throws SQLException {
    try (PreparedStatement statement = prepare(connection, sql);
        ResultSet rows = statement.executeQuery()) {
      boolean more = true;
      while (more) {
        more = rows.next();
      }
    }
  }

  /** Measures the truth. Called straight after a run, it meets the same load and a warm cache. */
  Measured analyze(Connection connection) throws SQLException {
    try (PreparedStatement statement =
            prepare(connection, "EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) " + sql);
        ResultSet plan = statement.executeQuery()) {
      plan.next();
      return new Measured(sql, PlanParser.parse(plan.getString(1)));
    }
  }

  private PreparedStatement prepare(Connection connection, String text) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(text);
    for (int i = 0; i < values.size(); i++) {
      statement.setObject(i + 1, values.get(i));
    }
    return statement;
  }
}
