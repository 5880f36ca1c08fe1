package dev.plancast.benchmarks.data;

import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.database.ReadOnlySession;
import dev.plancast.training.database.Server;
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
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How a workload is measured. Noise only ever adds time, so a query's truth is its best pass.
 *
 * @param timeoutMillis a query that takes this long keeps its plain plan
 */
record Truth(int passes, long timeoutMillis) {
  static final Truth SMALL_DATABASE = new Truth(6, 600_000);
  static final Truth LARGE_DATABASE = new Truth(2, 6_000);

  /** A run this long averages out its own noise, so it gets fewer passes. */
  private static final double SLOW_MILLIS = 1000;

  private static final int PASSES_IF_SLOW = 2;

  /** Returns the workload's queries with their truth, which is measured unless it is saved. */
  List<Measured> of(String url, Path workload, Path saved) throws IOException, SQLException {
    List<String> queries = Datasets.statements(workload);
    if (!Files.exists(saved)) {
      System.err.println("Measuring " + workload.getFileName());
      Files.write(saved, fastestPlans(url, queries));
    }
    List<String> plans = Files.readAllLines(saved);
    return IntStream.range(0, queries.size())
        .mapToObj(i -> new Measured(queries.get(i), PlanParser.parse(plans.get(i))))
        .toList();
  }

  private List<String> fastestPlans(String url, List<String> queries) throws SQLException {
    List<String> fastest = new ArrayList<>();
    try (ReadOnlySession session = new ReadOnlySession(new Server(url, Map.of()))) {
      for (String query : queries) {
        fastest.add(run(session, url, query));
      }
      for (int pass = 1; pass < passes; pass++) {
        for (int i = 0; i < queries.size(); i++) {
          if (pass < PASSES_IF_SLOW || millis(fastest.get(i)) < SLOW_MILLIS) {
            String plan = run(session, url, queries.get(i));
            fastest.set(i, millis(plan) < millis(fastest.get(i)) ? plan : fastest.get(i));
          }
        }
      }
    }
    return fastest;
  }

  private String run(ReadOnlySession session, String url, String query) throws SQLException {
    try {
      Optional<String> executed = session.run(session.check(query), false, timeoutMillis);
      return (executed.isPresent() ? executed.get() : explain(url, query)).replaceAll("\n *", "");
    } catch (ReadOnlySession.Unsafe e) {
      throw new SQLException(query + " " + e.getMessage(), e);
    }
  }

  private static String explain(String url, String query) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        ResultSet plan = statement.executeQuery("EXPLAIN (FORMAT JSON) " + query)) {
      plan.next();
      return plan.getString(1);
    }
  }

  private static double millis(String plan) {
    return PlanParser.parse(plan).executionMillis().orElse(Double.POSITIVE_INFINITY);
  }
}
