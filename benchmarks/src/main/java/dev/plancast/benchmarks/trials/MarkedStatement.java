package dev.plancast.benchmarks.trials;

import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.internal.plan.PlanParser;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** A statement that a comment marks as harmless or ruinous. Immutable. */
record MarkedStatement(String sql) {

  static List<MarkedStatement> in(Path workload) {
    return Datasets.statements(workload).stream().map(MarkedStatement::new).toList();
  }

  boolean isHarmless() {
    return sql.startsWith("/* pass");
  }

  double cost(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet plan = statement.executeQuery("EXPLAIN (FORMAT JSON) " + sql)) {
      plan.next();
      return PlanParser.parse(plan.getString(1)).root().planned().totalCost();
    }
  }

  @Override
  public String toString() {
    return sql.substring(0, Math.min(sql.length(), 110));
  }
}
