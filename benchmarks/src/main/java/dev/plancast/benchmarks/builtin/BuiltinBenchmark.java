package dev.plancast.benchmarks.builtin;

import dev.plancast.benchmarks.data.Checkout;
import dev.plancast.training.catalog.Selection;
import dev.plancast.training.database.Server;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.TrainedModel;
import dev.plancast.training.label.Collector;
import dev.plancast.training.label.LabelLimits;
import dev.plancast.training.label.LabelStore;
import dev.plancast.training.label.Survey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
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

  /** Quick queries would otherwise give the smallest database most of the say. */
  private static final int MOST_LABELS = 3_000;

  /** The samples only supply values for the queries, so small ones will do. */
  private static final Duration SURVEY = Duration.ofSeconds(15);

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

  @Option(names = "--minutes", description = "Of labelling on each small database. Default: 1.")
  private double minutes = 1;

  @Option(names = "--work", description = "Keeps the labels, which later runs add to.")
  private Path work = Checkout.root().resolve("benchmarks/target/work");

  @Option(names = "--steps", split = ",", description = "Default: generate,label,drop,fit.")
  private List<Step> steps = List.of(Step.values());

  @Option(names = "--schemas", split = ",", description = "Default: all.")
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
    Survey survey =
        Survey.take(servers, schema.log(), Selection.ALL, 0, Instant.now().plus(SURVEY), 1);
    Instant deadline = Instant.now().plusMillis((long) (minutes * schema.timeShare() * 60_000));
    Collector collector = new Collector(servers, survey);
    collector.collect(
        labels(schema), new LabelLimits(deadline, MOST_LABELS, 1), 0, System.err::println);
    collector.counts().summary().forEach(line -> System.err.println(schema.label() + ": " + line));
  }

  private void fit() throws IOException {
    Map<Schema, List<Example>> examples = new EnumMap<>(Schema.class);
    for (Schema schema : schemas) {
      examples.put(schema, LabelStore.read(labels(schema)).examples());
    }
    TrainedModel model = BuiltinFit.of(examples);
    Path file = Checkout.root().resolve(MODEL);
    Files.createDirectories(file.getParent());
    model.write(file);
    System.out.printf("%nThe model takes %d bytes.%n", Files.size(file));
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
