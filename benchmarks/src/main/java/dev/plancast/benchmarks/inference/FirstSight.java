package dev.plancast.benchmarks.inference;

import dev.plancast.EstimatingConnection;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelLoader;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.PlanParser;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;

/** What it costs to estimate statements that the model's caches have never seen. */
final class FirstSight {

  private final List<Double> explain = new ArrayList<>();
  private final List<Double> estimateRatio = new ArrayList<>();
  private final List<Double> scoreRatio = new ArrayList<>();

  /** Warms up on other queries, as a running application has, then times each query once. */
  void measure(String url, Path model, List<String> warmUp, List<String> queries) throws Exception {
    Properties options = new Properties();
    options.setProperty("plancast.model", model.toString());
    options.setProperty("plancast.learn", "false");
    try (Connection wrapped =
            DriverManager.getConnection(url.replace("jdbc:", "jdbc:plancast:"), options);
        Connection plain = DriverManager.getConnection(url);
        Scorer scorer = ModelLoader.open(model, Device.CPU)) {
      EstimatingConnection driver = wrapped.unwrap(EstimatingConnection.class);
      for (String sql : warmUp) {
        driver.estimate(sql);
        scorer.score(PlanParser.parse(explain(plain, sql)));
      }
      for (String sql : queries) {
        String json = explain(plain, sql);
        explain(wrapped, sql);
        double bare = Stopwatch.micros(() -> explain(plain, sql));
        explain.add(bare);
        estimateRatio.add(Stopwatch.micros(() -> driver.estimate(sql)) / bare);
        scoreRatio.add(Stopwatch.micros(() -> scorer.score(PlanParser.parse(json))) / bare);
      }
    }
  }

  double explainMicros() {
    return Stopwatch.median(explain);
  }

  double estimateRatio() {
    return Stopwatch.median(estimateRatio);
  }

  double scoreRatio() {
    return Stopwatch.median(scoreRatio);
  }

  static String explain(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet plan = statement.executeQuery("EXPLAIN (FORMAT JSON) " + sql)) {
      plan.next();
      return plan.getString(1);
    }
  }
}
