package dev.plancast.benchmarks.accuracy;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.pair;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.EstimatingConnection;
import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.database.Server;
import dev.plancast.training.refresh.Refresh;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Trains on {@code helpdesk} as it was 30 days ago, and measures rows on today's, before and after
 * a refresh.
 */
@Command(name = "ageing", mixinStandardHelpOptions = true)
public final class AgeingBenchmark implements Callable<Integer> {

  private static final int DAYS = 30;

  /** The generator spreads its tickets over this many days, at a rate that grows evenly. */
  private static final int HISTORY_DAYS = 1095;

  @Mixin private Datasets datasets = new Datasets();

  @Option(
      names = "--scale",
      description = "The database's size, as a share of the usual (default: 1).")
  private String scale = "1";

  @Option(names = "--minutes", description = "Training time (default: 10).")
  private double minutes = 10;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new AgeingBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    String today = scale.equals("1") ? "helpdesk" : "helpdesk_x" + scale;
    String earlier = today + "_earlier";
    datasets.load(today);
    datasets.generate(earlier, "helpdesk", scale, AgeingBenchmark::earlier);
    Path ofBackup = datasets.model(earlier, "helpdesk-log", minutes);
    Path old = backdated(ofBackup, datasets.work(earlier + "-backdated.plancast"));
    Path refreshed =
        Files.copy(
            old,
            datasets.work(earlier + "-refreshed.plancast"),
            StandardCopyOption.REPLACE_EXISTING);
    long start = System.nanoTime();
    Refresh.run(
        refreshed,
        new Server(datasets.url(today), Map.of()),
        List.of(),
        Refresh.USUAL_TIME,
        1,
        System.err::println);
    double seconds = (System.nanoTime() - start) / 1e9;

    List<Measured> queries =
        datasets.measured(today, today + "-test").stream().filter(Measured::finished).toList();
    header(
        "Q-error of rows as median and p90",
        "Samples",
        queries.size() + " queries",
        "Those on recent rows");
    List<TestedQuery> fresh = trials(today, refreshed, queries);
    print("PostgreSQL", fresh, TestedQuery::plannerRowsError);
    print("Taken today, by refresh", fresh, TestedQuery::rowsError);
    print("Taken 30 days ago", trials(today, old, queries), TestedQuery::rowsError);
    print(
        "Taken today, from a backup of 30 days ago",
        trials(today, ofBackup, queries),
        TestedQuery::rowsError);
    System.out.printf(Locale.ROOT, "%nThe refresh took %.0f s.%n", seconds);
    return 0;
  }

  /** Ends the generator's history early. Each ticket keeps its time, and has that day's status. */
  private static String earlier(String script) {
    double share = (double) (HISTORY_DAYS - DAYS) / HISTORY_DAYS;
    Map<String, String> changes =
        Map.of(
            "current_date",
            "(current_date - " + DAYS + ")",
            "3e6 * :scale",
            3e6 * share * share + " * :scale",
            HISTORY_DAYS + " *",
            (HISTORY_DAYS - DAYS) + " *");
    String changed = script;
    for (Map.Entry<String, String> change : changes.entrySet()) {
      if (!script.contains(change.getKey())) {
        throw new IllegalStateException("helpdesk's generator no longer has " + change.getKey());
      }
      changed = changed.replace(change.getKey(), change.getValue());
    }
    return changed;
  }

  /** Writes the model as it would be had it been trained when its data was current. */
  private static Path backdated(Path file, Path copy) throws IOException {
    ModelContents model = ModelFile.read(file);
    Clock then =
        Clock.fixed(
            Instant.now().minus(Duration.ofDays(DAYS)), ZoneId.systemDefault().normalized());
    List<TableSample> samples =
        model.snapshot().samples().stream()
            .map(
                it ->
                    it.withColumns(
                        it.columns().stream().map(column -> column.sampledAt(then)).toList()))
            .toList();
    ModelFile.write(
        new ModelContents(
            model.manifest(),
            model.graph(),
            model.vocabulary(),
            model.snapshot().with(samples),
            model.strings()),
        copy);
    return copy;
  }

  private List<TestedQuery> trials(String database, Path model, List<Measured> queries)
      throws SQLException {
    Properties options = new Properties();
    options.setProperty("plancast.learn", "false");
    options.setProperty("plancast.model", model.toString());
    String url = datasets.url(database).replace("jdbc:", "jdbc:plancast:");
    List<TestedQuery> trials = new ArrayList<>();
    try (EstimatingConnection driver =
        DriverManager.getConnection(url, options).unwrap(EstimatingConnection.class)) {
      for (Measured query : queries) {
        trials.add(new TestedQuery(database, query, driver.estimate(query.sql()), Double.NaN));
      }
    }
    return trials;
  }

  private static void print(
      String name, List<TestedQuery> trials, ToDoubleFunction<TestedQuery> error) {
    List<TestedQuery> recent =
        trials.stream().filter(trial -> trial.truth().sql().contains("now()")).toList();
    row(name, pair(trials, error), pair(recent, error));
  }
}
