package dev.plancast.benchmarks.data;

import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.workload.WorkloadFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Measures a workload. Noise only ever adds time, so a query's truth is its best of six passes. */
public final class Truth {

  private static final int PASSES = 6;

  private Truth() {}

  /** Returns the workload's queries with their truth, which is measured unless it is saved. */
  public static List<Measured> of(String url, Path workload, Path saved)
      throws IOException, SQLException {
    List<String> queries = new ArrayList<>();
    WorkloadFile.read(workload, queries::add);
    if (!Files.exists(saved)) {
      System.err.println("Measuring " + workload.getFileName());
      Files.write(saved, fastestPlans(url, queries));
    }
    List<String> plans = Files.readAllLines(saved);
    return IntStream.range(0, queries.size())
        .mapToObj(i -> new Measured(queries.get(i), PlanParser.parse(plans.get(i))))
        .toList();
  }

  private static List<String> fastestPlans(String url, List<String> queries) throws SQLException {
    List<String> fastest = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute("SET default_transaction_read_only = on");
      for (String query : queries) {
        fastest.add(run(statement, query));
      }
      for (int pass = 1; pass < PASSES; pass++) {
        for (int i = 0; i < queries.size(); i++) {
          String plan = run(statement, queries.get(i));
          if (millis(plan) < millis(fastest.get(i))) {
            fastest.set(i, plan);
          }
        }
      }
    }
    return fastest;
  }

  private static String run(Statement statement, String query) throws SQLException {
    try (ResultSet plan =
        statement.executeQuery("EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) " + query)) {
      plan.next();
      return plan.getString(1).replaceAll("\n *", "");
    }
  }

  private static double millis(String plan) {
    return PlanParser.parse(plan).executionMillis().orElseThrow();
  }
}
