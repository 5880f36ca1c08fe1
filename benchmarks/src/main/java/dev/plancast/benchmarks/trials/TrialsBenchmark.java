package dev.plancast.benchmarks.trials;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;
import static dev.plancast.benchmarks.trials.Sender.LIMIT_MILLIS;

import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.Jvm;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Trials beside {@code statement_timeout} and a limit on the planner's cost, on copies of two
 * databases.
 */
@Command(name = "trials", mixinStandardHelpOptions = true)
public final class TrialsBenchmark implements Callable<Integer> {
  private static final List<String> DATABASES = List.of("office", "incidents");
  private static final double TRAINING_MINUTES = 10;

  /** Ends what a contender has let run past twice the limit, since that is all there is to know. */
  private static final int BACKSTOP_MILLIS = 450;

  @Mixin private Datasets datasets = new Datasets();

  @Option(
      names = "--rows",
      split = ",",
      description = "Default: timeout,cost,trained,builtin,high,low.")
  private List<Row> rows = List.of(Row.values());

  private enum Row {
    TIMEOUT("`statement_timeout`"),
    COST("The best limit on cost"),
    TRAINED("Trials, trained model"),
    BUILTIN("Trials, built-in model"),
    HIGH("Trials, model 100 times too high"),
    LOW("Trials, model 100 times too low");

    final String title;

    Row(String title) {
      this.title = title;
    }
  }

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new TrialsBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    Map<Row, Tally> tallies = new EnumMap<>(Row.class);
    for (String database : DATABASES) {
      Path model = datasets.model(database, TRAINING_MINUTES);
      // Writes that are rolled back still leave dead rows.
      String copy = database + "_trials";
      boolean made = datasets.copy(database, copy);
      try {
        for (Row row : rows) {
          System.err.println(database + ": " + row.title);
          tallies.merge(row, measure(row, database, datasets.url(copy), model), Tally::plus);
        }
      } finally {
        if (made) {
          datasets.drop(copy);
        }
      }
    }
    print(tallies);
    return 0;
  }

  private Tally measure(Row row, String database, String url, Path model) throws Exception {
    Path workload = datasets.workload(database + "-test");
    String backstopped = url + "&options=-c%20statement_timeout=" + BACKSTOP_MILLIS;
    double noCost = Double.POSITIVE_INFINITY;
    return switch (row) {
      case TIMEOUT ->
          send(url + "&options=-c%20statement_timeout=" + LIMIT_MILLIS, workload, noCost, 1);
      case COST -> send(backstopped, workload, bestCost(url, MarkedStatement.in(workload)), 1);
      case TRAINED -> send(withTrials(backstopped, model.toString()), workload, noCost, 1);
      case BUILTIN -> send(withTrials(backstopped, ""), workload, noCost, 1);
      case HIGH -> send(withTrials(backstopped, model.toString()), workload, noCost, 100);
      case LOW -> send(withTrials(backstopped, model.toString()), workload, noCost, 0.01);
    };
  }

  private static String withTrials(String url, String model) {
    return url.replace("jdbc:", "jdbc:plancast:")
        + "&plancast.trial=true&plancast.rejectMillis="
        + LIMIT_MILLIS
        + "&plancast.model="
        + URLEncoder.encode(model, StandardCharsets.UTF_8);
  }

  /** Returns the limit with the fewest wrong verdicts, which only hindsight could choose. */
  private static double bestCost(String url, List<MarkedStatement> statements) throws SQLException {
    Map<MarkedStatement, Double> costs = new HashMap<>();
    try (Connection connection = DriverManager.getConnection(url)) {
      for (MarkedStatement statement : statements) {
        costs.put(statement, statement.cost(connection));
      }
    }
    return Collections.min(
        new TreeSet<>(costs.values()),
        Comparator.comparingLong(
            limit ->
                costs.entrySet().stream()
                    .filter(each -> each.getKey().isHarmless() == (each.getValue() >= limit))
                    .count()));
  }

  private static Tally send(String url, Path workload, double mostCost, double factor)
      throws IOException, InterruptedException {
    Process sender =
        Jvm.tool(
                "java",
                List.of(
                    "-cp",
                    Jvm.CLASS_PATH,
                    Sender.class.getName(),
                    url,
                    workload.toString(),
                    Double.toString(mostCost),
                    Double.toString(factor)))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String line = new String(sender.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (sender.waitFor() != 0) {
      throw new IOException("the sender failed");
    }
    return Tally.ofLine(line);
  }

  private static void print(Map<Row, Tally> tallies) {
    header(
        "At a limit of " + LIMIT_MILLIS + " ms",
        "",
        "Harmless calls that failed",
        "The last, after",
        "Ruinous calls that ran past twice the limit",
        "With their planning",
        "Time of a ruinous call",
        "Transactions left unusable");
    Tally timeout = tallies.get(Row.TIMEOUT);
    tallies.forEach(
        (row, tally) -> {
          double each = tally.ruinousMillis() / tally.ruinous();
          row(
              row.title,
              tally.failed() + " of " + tally.harmless(),
              tally.failed() == 0 ? "" : number(tally.lastFailureSeconds()) + " s",
              tally.overruns() + " of " + tally.ruinous(),
              Long.toString(tally.slowCalls()),
              number(each)
                  + " ms"
                  + (timeout == null
                      ? ""
                      : ", " + number(each * timeout.ruinous() / timeout.ruinousMillis())),
              Long.toString(tally.unusable()));
        });
  }
}
