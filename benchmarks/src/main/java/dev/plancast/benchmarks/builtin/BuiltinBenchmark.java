package dev.plancast.benchmarks.builtin;

import dev.plancast.benchmarks.data.Checkout;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.database.Selection;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.Settings;
import dev.plancast.training.fit.TrainedModel;
import dev.plancast.training.fit.Trainer;
import dev.plancast.training.label.Budget;
import dev.plancast.training.label.Collector;
import dev.plancast.training.label.LabelStore;
import dev.plancast.training.label.Server;
import dev.plancast.training.label.Survey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Rebuilds the model that ships with the driver. */
@Command(
    name = "benchmarks/run builtin",
    description = "Generates databases, labels queries on them and fits the built-in model.",
    mixinStandardHelpOptions = true)
public final class BuiltinBenchmark implements Callable<Integer> {

  private static final String MODEL =
      "onnx-models/src/main/resources/dev/plancast/builtin.plancast";

  /** No name or value reaches it, and rows stay the planner's, so it suits any schema. */
  private static final Settings SETTINGS =
      Settings.defaults(0).with(List.of("names=off", "samples=none", "tasks=time"));

  /** Quick queries would otherwise give the smallest database most of the say. */
  private static final int MOST_LABELS = 3_000;

  private static final Duration AMPLE = Duration.ofHours(1);

  private enum Step {
    GENERATE,
    LABEL,
    DROP,
    FIT
  }

  @Option(names = "--port", description = "Of a PostgreSQL on this machine. Default: 5432.")
  private int port = 5432;

  @Option(names = "--user", description = "A role that may create databases. Default: postgres.")
  private String user = "postgres";

  @Option(names = "--minutes", description = "Of labelling on each database. Default: 1.")
  private double minutes = 1;

  @Option(names = "--work", description = "Keeps the labels, which later runs add to.")
  private Path work = Checkout.root().resolve("benchmarks/target/work");

  @Option(names = "--steps", split = ",", description = "Default: generate,label,drop,fit.")
  private List<Step> steps = List.of(Step.values());

  @Option(names = "--schemas", split = ",", description = "Default: all five.")
  private List<Schema> schemas = List.of(Schema.values());

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new BuiltinBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    for (Schema schema : steps.contains(Step.GENERATE) ? schemas : List.<Schema>of()) {
      drop(schema);
      execute("CREATE DATABASE " + schema.database());
      try (Connection connection = server(schema.database()).connect()) {
        schema.create(connection);
      }
      System.err.println("Generated " + schema.label());
    }
    for (Schema schema : schemas) {
      if (steps.contains(Step.LABEL)) {
        label(schema);
      }
      if (steps.contains(Step.DROP)) {
        drop(schema);
      }
    }
    if (steps.contains(Step.FIT)) {
      fit();
    }
    return 0;
  }

  private void label(Schema schema) throws IOException, InterruptedException {
    List<Server> servers = List.of(server(schema.database()));
    Survey survey = Survey.take(servers, schema.log(), Selection.ALL, 0, Instant.now().plus(AMPLE));
    Instant deadline = Instant.now().plusMillis((long) (minutes * 60_000));
    Collector collector = new Collector(servers, survey);
    collector.collect(labels(schema), new Budget(deadline, MOST_LABELS, 1), 0, System.err::println);
    collector.tally().summary().forEach(line -> System.err.println(schema.label() + ": " + line));
  }

  private void fit() throws IOException {
    List<Example> examples = new ArrayList<>();
    for (Schema schema : schemas) {
      examples.addAll(LabelStore.read(labels(schema)).examples());
    }
    TrainedModel model =
        Trainer.train(Snapshot.EMPTY, examples, SETTINGS, Instant.now().plus(AMPLE), done -> {});
    Path file = Checkout.root().resolve(MODEL);
    Files.createDirectories(file.getParent());
    model.write(file);
    System.out.printf("%d labels gave %d bytes.%n", examples.size(), Files.size(file));
    System.out.println("Time q-error (median, p90) on held-out queries: " + model.time());
  }

  private Path labels(Schema schema) throws IOException {
    return Files.createDirectories(work).resolve("builtin-" + schema.label());
  }

  private void drop(Schema schema) throws SQLException {
    execute("DROP DATABASE IF EXISTS " + schema.database());
  }

  private void execute(String sql) throws SQLException {
    try (Connection connection = server("postgres").connect();
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private Server server(String database) {
    return new Server(
        "jdbc:postgresql://127.0.0.1:" + port + "/" + database + "?user=" + user, Map.of());
  }
}
