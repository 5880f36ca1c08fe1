package dev.plancast.benchmarks.overhead;

import dev.plancast.EstimatingConnection;
import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.MarkdownTable;
import dev.plancast.training.workload.WorkloadFile;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.postgresql.core.BaseConnection;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * What it costs to estimate a statement that plancast has never seen, beside a bare EXPLAIN of it
 * on the same connection. Each test statement is estimated once, after the log has warmed the JVM.
 */
@Command(name = "first-sight", mixinStandardHelpOptions = true)
public final class FirstSightBenchmark implements Callable<Integer> {

  @Mixin private Datasets datasets = new Datasets();

  @Option(
      names = "--warm-up",
      description = "Seconds for each database (default: ${DEFAULT-VALUE}).")
  private double warmUp = 8;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new FirstSightBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    MarkdownTable.header(
        "Estimating a statement never seen before, medians",
        "Database",
        "Statements",
        "Bare EXPLAIN, µs",
        "Estimate, µs",
        "Ratio");
    Samples pooled = new Samples();
    for (String name : datasets.names()) {
      String url = Scratch.guarded(datasets.url(name), datasets.model(name, 10).toString());
      try (Connection connection = DriverManager.getConnection(url)) {
        EstimatingConnection db = connection.unwrap(EstimatingConnection.class);
        Set<String> log = statements(name + "-log");
        Set<String> unseen = statements(name + "-test");
        unseen.removeAll(log);
        warm(db, new ArrayList<>(log));
        measure(name, db, unseen, pooled);
      }
    }
    MarkdownTable.row(
        "all", Integer.toString(pooled.count()), "", "", MarkdownTable.number(pooled.median()));
    return 0;
  }

  private Set<String> statements(String workload) {
    Set<String> statements = new LinkedHashSet<>();
    WorkloadFile.read(datasets.workload(workload), statements::add);
    return statements;
  }

  private void warm(EstimatingConnection db, List<String> log) throws SQLException {
    long end = System.nanoTime() + (long) (warmUp * 1e9);
    for (int i = 0; System.nanoTime() < end; i++) {
      explainMicros(db, log.get(i % log.size()));
      db.estimate(log.get(i % log.size()));
    }
  }

  private static void measure(
      String name, EstimatingConnection db, Set<String> statements, Samples pooled)
      throws SQLException {
    Samples bare = new Samples();
    Samples estimates = new Samples();
    Samples ratios = new Samples();
    for (String sql : statements) {
      // The first one fills the server's caches for the other three.
      explainMicros(db, sql);
      double before = explainMicros(db, sql);
      long start = System.nanoTime();
      db.estimate(sql);
      double estimate = (System.nanoTime() - start) / 1e3;
      double explain = (before + explainMicros(db, sql)) / 2;
      bare.add(explain);
      estimates.add(estimate);
      ratios.add(estimate / explain);
      pooled.add(estimate / explain);
    }
    MarkdownTable.row(
        name,
        Integer.toString(ratios.count()),
        MarkdownTable.number(bare.median()),
        MarkdownTable.number(estimates.median()),
        MarkdownTable.number(ratios.median()));
  }

  private static double explainMicros(Connection db, String sql) throws SQLException {
    Connection plain = db.unwrap(BaseConnection.class);
    long start = System.nanoTime();
    try (Statement statement = plain.createStatement();
        ResultSet plan = statement.executeQuery("EXPLAIN (FORMAT JSON) " + sql)) {
      plan.next();
      plan.getString(1);
    }
    return (System.nanoTime() - start) / 1e3;
  }
}
