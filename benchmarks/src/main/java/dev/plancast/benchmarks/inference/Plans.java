package dev.plancast.benchmarks.inference;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Asks the server for plans, and runs nothing. */
final class Plans {

  private Plans() {}

  /** This is the bare EXPLAIN. */
  static String explain(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet plan = statement.executeQuery("EXPLAIN (FORMAT JSON) " + sql)) {
      plan.next();
      return plan.getString(1);
    }
  }

  static List<Plan> of(String url, List<String> queries) throws SQLException {
    List<Plan> plans = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection(url)) {
      for (String sql : queries) {
        plans.add(PlanParser.parse(explain(connection, sql)));
      }
    }
    return plans;
  }

  /** Returns each join's different plans side by side, as an optimizer would weigh them. */
  static List<Plan> alternatives(String url, List<String> queries) throws SQLException {
    List<Plan> plans = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection(url);
        Statement settings = connection.createStatement()) {
      for (String sql : queries) {
        List<String> texts = new ArrayList<>(List.of(explain(connection, sql)));
        for (String method : List.of("hashjoin", "nestloop", "mergejoin")) {
          settings.execute("SET enable_" + method + " = off");
          texts.add(explain(connection, sql));
          settings.execute("RESET enable_" + method);
        }
        List<Plan> different = texts.stream().distinct().map(PlanParser::parse).toList();
        plans.addAll(different.size() > 1 ? different : List.of());
      }
    }
    return plans;
  }
}
