package dev.plancast.benchmarks.copy;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.pair;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.Estimate;
import dev.plancast.EstimatingConnection;
import dev.plancast.benchmarks.data.Checkout;
import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.evaluate.EstimateFigures;
import dev.plancast.training.evaluate.QError;
import dev.plancast.training.schema.SchemaDdl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Compares the plans and estimates on a planning copy with those on the real database. */
@Command(name = "planning-copy", mixinStandardHelpOptions = true)
public final class PlanningCopyBenchmark implements Callable<Integer> {
  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--minutes", description = "Training time for each database (default: 10).")
  private double minutes = 10;

  @Option(names = "--differences", description = "Print the plans that differ.")
  private boolean differences;

  private record Compared(String sql, EstimateFigures real, EstimateFigures copy) {
    boolean sameShape() {
      return shape(real).equals(shape(copy));
    }

    double timeError() {
      return QError.of(copy.millis(), real.millis());
    }
  }

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new PlanningCopyBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    header(
        "The copy against the real database, with q-error as median and p90",
        "Database",
        "Plans of the same shape",
        "Estimated time");
    for (String database : datasets.names()) {
      List<Compared> all = compare(database, refreshedModel(datasets, database, minutes));
      row(
          "`" + database + "`",
          all.stream().filter(Compared::sameShape).count() + " of " + all.size(),
          pair(all, Compared::timeError));
      all.stream()
          .filter(it -> differences && (!it.sameShape() || it.timeError() > 2))
          .forEach(it -> System.err.println(it.sql() + describe(it.real()) + describe(it.copy())));
    }
    return 0;
  }

  /** Returns a copy of a database's model with this server's samples and statistics. */
  public static Path refreshedModel(Datasets datasets, String database, double minutes)
      throws IOException, SQLException, InterruptedException {
    Path model = datasets.work(database + "-refreshed.plancast");
    if (!Files.exists(model)) {
      Path draft =
          Files.copy(
              datasets.model(database, minutes),
              datasets.work("draft.plancast"),
              StandardCopyOption.REPLACE_EXISTING);
      Checkout.plancast(
          "refresh", draft.toString(), "--url", datasets.url(database), "--minutes", "10");
      Files.move(draft, model);
    }
    return model;
  }

  private List<Compared> compare(String database, Path model) throws SQLException {
    Properties options = new Properties();
    options.setProperty("plancast.learn", "false");
    options.setProperty("plancast.model", model.toString());
    String url = datasets.url(database);
    List<Compared> all = new ArrayList<>();
    Consumer<String> notices = System.err::println;
    try (Connection plain = DriverManager.getConnection(url);
        Connection real =
            DriverManager.getConnection(url.replace("jdbc:", "jdbc:plancast:"), options);
        PlanningCopy copy =
            PlanningCopy.start(
                model, List.of(SchemaDdl.of(plain, database)), System.getenv(), notices)) {
      for (String sql : Datasets.statements(datasets.workload(database + "-test"))) {
        Estimate estimate = real.unwrap(EstimatingConnection.class).estimate(sql);
        all.add(
            new Compared(
                sql, EstimateFigures.of(estimate), EstimateFigures.of(copy.estimate(sql))));
      }
    }
    return all;
  }

  /** Returns each node's depth, type, table and index. */
  private static List<String> shape(EstimateFigures estimate) {
    return estimate.nodes().stream()
        .map(it -> it.depth() + " " + it.type() + " " + it.relation() + " " + it.index())
        .toList();
  }

  private static String describe(EstimateFigures estimate) {
    return "%n  %.1f ms, cost %.0f: %s"
        .formatted(estimate.millis(), estimate.plannerCost(), shape(estimate));
  }
}
