package dev.plancast.benchmarks.accuracy;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.pair;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.EstimatingConnection;
import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.training.evaluate.CostFit;
import dev.plancast.training.evaluate.QErrors;
import java.io.IOException;
import java.sql.Connection;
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
    List<Trial> tests = new ArrayList<>();
    List<Trial> bird = new ArrayList<>();
    for (String database : datasets.names()) {
      datasets.load(database);
      Properties options = new Properties();
      options.setProperty("plancast.learn", "false");
      if (!builtin) {
        options.setProperty("plancast.model", datasets.model(database, minutes).toString());
      }
      tests.addAll(trials(database, database + "-test", options));
      if (database.equals("f1")) {
        bird.addAll(trials(database, "f1-bird", options));
      }
    }
    printErrors(tests, bird);
    printTrust(tests);
    return 0;
  }

  private List<Trial> trials(String database, String workload, Properties options)
      throws IOException, SQLException {
    List<Measured> log =
        where(datasets.measured(database, database + "-log"), query -> !query.isParallel());
    CostFit cost = CostFit.fit(log.stream().map(Measured::plan).toList());
    List<Trial> trials = new ArrayList<>();
    String url = datasets.url(database).replace("jdbc:", "jdbc:plancast:");
    try (Connection connection = DriverManager.getConnection(url, options)) {
      EstimatingConnection driver = connection.unwrap(EstimatingConnection.class);
      for (Measured query : datasets.measured(database, workload)) {
        trials.add(
            new Trial(database, query, driver.estimate(query.sql()), cost.millis(query.plan())));
      }
    }
    return trials;
  }

  private void printErrors(List<Trial> tests, List<Trial> bird) {
    header(
        "Q-error, median and p90",
        "Queries",
        "Count",
        "Rows: PostgreSQL",
        "plancast",
        "Serial time: PostgreSQL",
        "plancast",
        "Parallel time: PostgreSQL",
        "plancast");
    for (String database : datasets.names()) {
      printRow(database + "-test", where(tests, trial -> trial.database().equals(database)));
    }
    printRow("**Pooled**", tests);
    for (String kind : List.of("familiar", "new", "runaway")) {
      printRow(
          "of those, " + kind,
          where(tests, trial -> trial.truth().sql().contains("/* " + kind + " */")));
    }
    printRow("of those, with LIKE", where(tests, trial -> trial.truth().sql().contains("LIKE ")));
    printRow("f1-bird", bird);
  }

  private static void printRow(String name, List<Trial> trials) {
    List<Trial> serial = where(trials, trial -> !trial.truth().isParallel());
    List<Trial> parallel = where(trials, trial -> trial.truth().isParallel());
    row(
        name,
        Integer.toString(trials.size()),
        pair(trials, Trial::plannerRowsError),
        pair(trials, Trial::rowsError),
        pair(serial, Trial::plannerTimeError),
        pair(serial, Trial::timeError),
        pair(parallel, Trial::plannerTimeError),
        pair(parallel, Trial::timeError));
  }

  private static void printTrust(List<Trial> tests) {
    List<Trial> timed = where(tests, trial -> trial.truth().millis() >= 1);
    List<Trial> covered =
        where(
            timed,
            t ->
                t.estimate().millisLow() <= t.truth().millis()
                    && t.truth().millis() <= t.estimate().millisHigh());
    double[] widths =
        timed.stream()
            .mapToDouble(t -> t.estimate().millisHigh() / t.estimate().millisLow())
            .toArray();
    Verdicts verdicts = Verdicts.of(tests);
    header("Intervals and verdicts, pooled", "Measure", "Figure");
    row(
        "True times of 1 ms or more inside the interval",
        number(100.0 * covered.size() / timed.size()) + "% of " + timed.size());
    row("Median of high over low", number(QErrors.of(widths).median()));
    row(
        "Wrong verdicts at 30, 100 and 300 ms: plancast",
        verdicts.model() + " of " + verdicts.judged());
    row("The same, best cost limits in hindsight", verdicts.planner() + " of " + verdicts.judged());
  }

  private static <T> List<T> where(List<T> items, Predicate<T> test) {
    return items.stream().filter(test).toList();
  }
}
