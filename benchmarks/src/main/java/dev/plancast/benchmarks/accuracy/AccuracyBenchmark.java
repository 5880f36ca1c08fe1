package dev.plancast.benchmarks.accuracy;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.pair;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.EstimatingConnection;
import dev.plancast.benchmarks.baseline.Postgres;
import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.training.evaluate.CostFit;
import dev.plancast.training.evaluate.QErrors;
import java.io.IOException;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Trains on each database and its log, and measures the test workloads through the driver. */
@Command(name = "accuracy", mixinStandardHelpOptions = true)
public final class AccuracyBenchmark implements Callable<Integer> {

  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--minutes", description = "Training time for each database (default: 10).")
  private double minutes = 10;

  @Option(names = "--builtin", description = "Train nothing, and measure the built-in model.")
  private boolean builtin;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new AccuracyBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    List<TestedQuery> tests = new ArrayList<>();
    List<TestedQuery> bird = new ArrayList<>();
    for (String database : datasets.names()) {
      datasets.load(database);
      try (EstimatingConnection driver = connect(database)) {
        List<String> statements = Datasets.statements(datasets.workload(database + "-test"));
        if (Incidents.areMarked(statements)) {
          Incidents.print(database, driver, statements);
        } else {
          tests.addAll(trials(driver, database, database + "-test"));
        }
        if (database.equals("f1")) {
          bird.addAll(trials(driver, database, "f1-bird"));
        }
      }
    }
    if (!tests.isEmpty()) {
      print(tests, bird);
    }
    return 0;
  }

  private EstimatingConnection connect(String database)
      throws IOException, SQLException, InterruptedException {
    Properties options = new Properties();
    options.setProperty("plancast.learn", "false");
    if (!builtin) {
      options.setProperty("plancast.model", datasets.model(database, minutes).toString());
    }
    String url = datasets.url(database).replace("jdbc:", "jdbc:plancast:");
    return DriverManager.getConnection(url, options).unwrap(EstimatingConnection.class);
  }

  private List<TestedQuery> trials(EstimatingConnection driver, String database, String workload)
      throws IOException, SQLException {
    List<Measured> queries = datasets.measured(database, workload);
    CostFit cost = Postgres.inHindsight(queries).cost();
    List<TestedQuery> trials = new ArrayList<>();
    for (Measured query : queries) {
      trials.add(
          new TestedQuery(
              database, query, driver.estimate(query.sql()), cost.millis(query.plan())));
    }
    return trials;
  }

  private static void print(List<TestedQuery> tests, List<TestedQuery> bird) {
    header(
        "Q-error as median and p90, wrong verdicts, and intervals",
        "Queries",
        "Finished",
        "Rows: PostgreSQL",
        "plancast",
        "Time: PostgreSQL",
        "plancast",
        "Wrong verdicts: cost limit",
        "plancast",
        "In the interval",
        "High over low");
    for (String database : tests.stream().map(TestedQuery::database).distinct().toList()) {
      printRow("`" + database + "`", where(tests, trial -> trial.database().equals(database)));
    }
    printRow("**Pooled**", tests);
    for (String kind : List.of("familiar", "new", "risky", "runaway")) {
      printRow(
          "of those, " + kind,
          where(tests, trial -> trial.truth().sql().contains("/* " + kind + " */")));
    }
    printRow("`f1-bird`", bird);
  }

  private static void printRow(String name, List<TestedQuery> trials) {
    List<TestedQuery> finished = where(trials, trial -> trial.truth().finished());
    List<TestedQuery> timed = where(finished, trial -> trial.truth().millis() >= 1);
    if (timed.isEmpty()) {
      return;
    }
    Verdicts verdicts = Verdicts.of(trials);
    double[] widths = timed.stream().mapToDouble(TestedQuery::intervalWidth).toArray();
    row(
        name,
        finished.size() + " of " + trials.size(),
        pair(finished, TestedQuery::plannerRowsError),
        pair(finished, TestedQuery::rowsError),
        pair(finished, TestedQuery::plannerTimeError),
        pair(finished, TestedQuery::timeError),
        Long.toString(verdicts.planner()),
        verdicts.model() + " of " + verdicts.judged(),
        Math.round(100.0 * where(timed, TestedQuery::isInInterval).size() / timed.size()) + "%",
        number(QErrors.of(widths).median()));
  }

  private static <T> List<T> where(List<T> items, Predicate<T> test) {
    return items.stream().filter(test).toList();
  }
}
