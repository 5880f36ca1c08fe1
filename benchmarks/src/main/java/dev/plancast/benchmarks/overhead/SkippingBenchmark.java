package dev.plancast.benchmarks.overhead;

import dev.plancast.EstimateListener;
import dev.plancast.EstimatingConnection;
import dev.plancast.Execution;
import dev.plancast.QueryRejectedException;
import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.DryRun;
import dev.plancast.benchmarks.data.MarkdownTable;
import dev.plancast.internal.observe.JudgedRequest;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Checks that skipping weakens no verdict. Each statement of a test workload is judged with
 * planning for every value, and again after all the workload's harmless statements have made their
 * bounds. None is run, so no bound is ever found out by a slow run.
 */
@Command(name = "skipping", mixinStandardHelpOptions = true)
public final class SkippingBenchmark implements Callable<Integer>, EstimateListener {
  private static final double TRAINING_MINUTES = 10;

  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--builtin", description = "Use the built-in model, and train none.")
  private boolean builtin;

  @Option(names = "--limits", split = ",", description = "In ms (default: 200,1000).")
  private List<Integer> limits = List.of(200, 1000);

  private int texts;
  private boolean skipped;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new SkippingBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    MarkdownTable.header(
        "Verdicts with and without skipping",
        "Database",
        "Limit, ms",
        "Statements",
        "Skipped",
        "Refused when planned",
        "Of those, passed by skipping");
    int missed = 0;
    for (String database : datasets.names()) {
      datasets.load(database);
      String model = builtin ? "" : datasets.model(database, TRAINING_MINUTES).toString();
      for (int limit : limits) {
        missed += compare(database, model, limit);
      }
    }
    return missed == 0 ? 0 : 1;
  }

  @Override
  public void onEstimate(Execution execution) {
    skipped = ((JudgedRequest) execution).forecast().isSkipped();
  }

  @Override
  public boolean acceptsApproximateEstimates() {
    return true;
  }

  private int compare(String database, String model, int limit) throws SQLException {
    List<String> statements = Datasets.statements(datasets.workload(database + "-test"));
    try (Connection plain = DriverManager.getConnection(datasets.url(database))) {
      Connection planning = guarded(plain, model, limit, 0);
      Connection skipping = guarded(plain, model, limit, 3600);
      Set<String> ruinous = new HashSet<>();
      for (String sql : statements) {
        if (isRefused(planning, sql)) {
          ruinous.add(sql);
        } else {
          isRefused(skipping, sql);
          isRefused(skipping, sql);
        }
      }
      int skips = 0;
      int missed = 0;
      for (String sql : statements) {
        if (!isRefused(skipping, sql) && ruinous.contains(sql)) {
          System.err.println("Passed by skipping: " + sql);
          missed++;
        }
        skips += skipped ? 1 : 0;
      }
      long refused = statements.stream().filter(ruinous::contains).count();
      MarkdownTable.row(
          Stream.of(database, limit, statements.size(), skips, refused, missed)
              .map(Object::toString)
              .toArray(String[]::new));
      return missed;
    }
  }

  private Connection guarded(Connection plain, String model, int limit, int rememberSeconds)
      throws SQLException {
    Map<String, String> options =
        Map.of(
            "model",
            model,
            "rejectMillis",
            Integer.toString(limit),
            "rememberSeconds",
            Integer.toString(rememberSeconds),
            "learn",
            "false");
    Connection connection = Contender.plancast("", options).wrapper().around(DryRun.around(plain));
    connection.unwrap(EstimatingConnection.class).addListener(this);
    return connection;
  }

  /** A comment of its own keeps the statement from being answered by the plan of the same text. */
  private boolean isRefused(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute("/* " + texts++ + " */ " + sql);
      return false;
    } catch (QueryRejectedException e) {
      return true;
    }
  }
}
