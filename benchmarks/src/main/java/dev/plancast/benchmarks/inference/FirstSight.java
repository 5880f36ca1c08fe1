package dev.plancast.benchmarks.inference;

import static dev.plancast.benchmarks.inference.Plans.explain;

import dev.plancast.EstimatingConnection;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelLoader;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Clock;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;

/** What it costs to estimate statements that the model's caches have never seen. */
public final class FirstSight {

  private final List<Double> explain = new ArrayList<>();
  private final List<Double> estimateRatio = new ArrayList<>();
  private final List<Double> scoreRatio = new ArrayList<>();

  /** Warms up on other queries, as a running application has, then times each query once. */
  public void measure(String url, Path model, List<String> warmUp, List<String> queries)
      throws Exception {
    Properties options = new Properties();
    options.setProperty("plancast.model", model.toString());
    options.setProperty("plancast.learn", "false");
    try (Connection wrapped =
            DriverManager.getConnection(url.replace("jdbc:", "jdbc:plancast:"), options);
        Connection plain = DriverManager.getConnection(url);
        Scorer scorer = ModelLoader.open(model, Device.CPU);
        Scorer withoutPool = Throughput.open(ModelFile.read(model), 0)) {
      EstimatingConnection driver = wrapped.unwrap(EstimatingConnection.class);
      AtomicInteger pass = new AtomicInteger();
      Stopwatch.warmUp(
          () -> {
            // A text of its own keeps the driver from answering a later pass from memory.
            String mark = " /* " + pass.incrementAndGet() + " */";
            for (String sql : warmUp) {
              driver.estimate(sql + mark);
              Plan plan = parse(explain(plain, sql));
              scorer.score(plan);
              // The others soon answer from their memory pools, and so never run the graph.
              withoutPool.score(plan);
            }
            return mark;
          });
      // Two passes, so that neither finds the processor's caches filled by the other's same work.
      for (String sql : queries) {
        explain(wrapped, sql);
        double bare = bareMicros(plain, sql);
        estimateRatio.add(Stopwatch.micros(() -> driver.estimate(sql)) / bare);
      }
      for (String sql : queries) {
        String json = explain(plain, sql);
        double bare = bareMicros(plain, sql);
        scoreRatio.add(Stopwatch.micros(() -> scorer.score(parse(json))) / bare);
      }
    }
  }

  public double explainMicros() {
    return Stopwatch.median(explain);
  }

  public double estimateRatio() {
    return Stopwatch.median(estimateRatio);
  }

  public double scoreRatio() {
    return Stopwatch.median(scoreRatio);
  }

  /** Reads a plan as the driver does, which gives it the session's time. */
  private static Plan parse(String json) {
    return PlanParser.parse(json).at(Clock.system(ZoneId.systemDefault()));
  }

  /** Times an EXPLAIN for which the server has its catalog rows at hand. */
  private double bareMicros(Connection plain, String sql) throws Exception {
    explain(plain, sql);
    double micros = Stopwatch.micros(() -> explain(plain, sql));
    explain.add(micros);
    return micros;
  }
}
