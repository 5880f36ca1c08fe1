package dev.plancast.benchmarks.hunt;

import dev.plancast.EstimatingConnection;
import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.training.catalog.Selection;
import dev.plancast.training.database.Server;
import dev.plancast.training.generate.Grammar;
import dev.plancast.training.label.Survey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Looks for wrong estimates among the statements of a seeded grammar. The statements and their
 * executed plans are saved, so that a changed estimator can be scored without timing anything.
 */
@Command(name = "hunt", mixinStandardHelpOptions = true)
public final class HuntBenchmark implements Callable<Integer> {
  private static final double TRAINING_MINUTES = 10;
  private static final Duration SAMPLING = Duration.ofMinutes(2);
  private static final Logger DRIVER_LOG = Logger.getLogger("dev.plancast");

  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--seed", description = "Default: 1.")
  private long seed = 1;

  @Option(names = "--statements", description = "For each database (default: 2000).")
  private int statements = 2_000;

  @Option(
      names = "--seconds",
      description = "Time on each database for the statements not yet run (default: 600).")
  private int seconds = 600;

  @Option(names = "--timeout-millis", description = "Default: 2000.")
  private long timeoutMillis = 2_000;

  @Option(names = "--builtin", description = "Train nothing, and measure the built-in model.")
  private boolean builtin;

  @Option(names = "--factor", description = "The error that counts as wrong (default: 10).")
  private double factor = 10;

  @Option(
      names = "--show",
      description = "Prints the plans of the errors whose line has this text.")
  private String shown = "";

  @Option(
      names = "--bounds",
      negatable = true,
      defaultValue = "true",
      fallbackValue = "true",
      description = "Checks that no worst case is below the truth (default: true).")
  private boolean checksBounds;

  public static void main(String[] arguments) {
    // A statement that is judged and not run would be reported as slower to plan than to run.
    DRIVER_LOG.setLevel(Level.WARNING);
    System.exit(new CommandLine(new HuntBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    Map<String, List<Finding>> findings = new LinkedHashMap<>();
    BoundCheck bounds = new BoundCheck();
    for (String database : datasets.names()) {
      datasets.load(database);
      Path file = datasets.work(database + "-hunt-" + seed + ".jsonl");
      if (!Files.exists(file)) {
        RunFile.write(file, draw(database));
      }
      List<Run> runs = RunFile.read(file);
      String model = builtin ? "" : datasets.model(database, TRAINING_MINUTES).toString();
      Map<String, String> options = Map.of("model", model, "learn", "false");
      if (seconds > 0 && runs.stream().anyMatch(Run::isPending)) {
        try {
          runPending(database, options, runs);
        } finally {
          RunFile.write(file, runs);
        }
      }
      try (EstimatingConnection driver = connect(database, options)) {
        List<Finding> scored = score(database, runs, driver);
        findings.put(database, scored);
        bounds.check(datasets.url(database), options, checksBounds ? scored : List.of());
      }
    }
    Report.printFigures(findings, factor);
    Report.printGroups(findings.values().stream().flatMap(List::stream).toList(), factor, shown);
    return !checksBounds || bounds.print() ? 0 : 1;
  }

  private List<Run> draw(String database) {
    Survey survey =
        Survey.take(
            List.of(new Server(datasets.url(database), Map.of())),
            datasets.hasWorkload(database + "-log")
                ? Datasets.statements(datasets.workload(database + "-log"))
                : List.of(),
            Selection.ALL,
            seed,
            Instant.now().plus(SAMPLING),
            1);
    Grammar grammar = new Grammar(survey.snapshot(), survey.workload(), survey.joins(), seed);
    return Stream.generate(grammar::statement)
        .distinct()
        .limit(statements)
        .map(drawn -> Run.pending(drawn.sql(), drawn.writes()))
        .toList();
  }

  /** Writes are rolled back, but leave dead rows, so they run on a copy. */
  private void runPending(String database, Map<String, String> options, List<Run> runs)
      throws SQLException {
    String copy = database + "_hunt";
    boolean made = datasets.copy(database, copy);
    try (EstimatingConnection driver = connect(database, options);
        StatementTimer reads = new StatementTimer(datasets.url(database), false, timeoutMillis);
        StatementTimer writes = new StatementTimer(datasets.url(copy), true, timeoutMillis)) {
      Instant end = Instant.now().plusSeconds(seconds);
      for (int i = 0; i < runs.size() && Instant.now().isBefore(end); i++) {
        Run run = runs.get(i);
        if (run.isPending()) {
          runs.set(i, (run.writes() ? writes : reads).run(run, estimatedMillis(driver, run)));
        }
      }
    } finally {
      if (made) {
        datasets.drop(copy);
      }
    }
  }

  /** The runner will meet whatever is wrong with a statement, and note it. */
  private static double estimatedMillis(EstimatingConnection driver, Run run) {
    try {
      return driver.estimate(run.sql()).millis();
    } catch (SQLException e) {
      return 0;
    }
  }

  private static List<Finding> score(String database, List<Run> runs, EstimatingConnection driver) {
    List<Finding> findings = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      Run run = runs.get(i);
      String name = database + ":" + (i + 1);
      try {
        if (!run.plan().isEmpty()) {
          findings.add(new Finding(name, run, run.measured(), driver.estimate(run.sql())));
        }
      } catch (SQLException e) {
        System.out.println(name + " has no estimate: " + e.getMessage());
      }
    }
    long refused = runs.stream().filter(run -> !run.error().isEmpty()).count();
    System.out.printf("The server refused %d of %s's statements.%n", refused, database);
    return findings;
  }

  private EstimatingConnection connect(String database, Map<String, String> options)
      throws SQLException {
    Properties properties = new Properties();
    options.forEach((name, value) -> properties.setProperty("plancast." + name, value));
    String url = datasets.url(database).replace("jdbc:", "jdbc:plancast:");
    return DriverManager.getConnection(url, properties).unwrap(EstimatingConnection.class);
  }
}
