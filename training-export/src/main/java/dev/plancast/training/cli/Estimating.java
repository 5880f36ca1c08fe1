package dev.plancast.training.cli;

import dev.plancast.PlancastDriver;
import dev.plancast.internal.file.ModelException;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelLoader;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.UserError;
import dev.plancast.training.database.CatalogReader;
import dev.plancast.training.database.Sampler;
import dev.plancast.training.database.Selection;
import dev.plancast.training.label.Server;
import dev.plancast.training.placeholder.Placeholders;
import dev.plancast.training.workload.WorkloadFile;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Properties;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that {@code estimate} and {@code evaluate} share: a model, and what to score. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class Estimating {

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      description = "A trained model. Default: the built-in one.")
  @Nullable Path model;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description =
          "The database, as jdbc:postgresql://... or postgresql://... Default: the PG* variables.")
  @Nullable String url;

  @Option(
      names = "--workload",
      paramLabel = "FILE",
      description = "A file of statements. May be repeated.")
  List<Path> workloads = new ArrayList<>();

  @Option(
      names = "--plans",
      paramLabel = "FILE",
      arity = "1..*",
      description = "Saved plans, in place of a database and statements.")
  List<Path> plans = new ArrayList<>();

  boolean hasPlans() {
    Calls.exclude(command, "--plans", "--url", "--workload");
    return !plans.isEmpty();
  }

  Scorer scorer() {
    return model == null ? ModelLoader.builtin(Device.AUTO) : ModelLoader.open(model, Device.AUTO);
  }

  List<String> statements(Server server) {
    List<String> statements = new ArrayList<>();
    workloads.forEach(file -> WorkloadFile.read(file, statements::add));
    long open = statements.stream().filter(Placeholders::occurIn).count();
    if (open > 0) {
      statements.replaceAll(placeholders(server)::fill);
      command
          .commandLine()
          .getErr()
          .printf(
              Locale.ROOT,
              "Filled the placeholders of %,d statement%s with values from the data.%n",
              open,
              open == 1 ? "" : "s");
    }
    return statements;
  }

  private static Placeholders placeholders(Server server) {
    try (Connection connection = server.connect()) {
      Snapshot rows = Sampler.glance(connection, CatalogReader.read(connection, Selection.ALL));
      return new Placeholders(rows, new SplittableRandom(0));
    } catch (SQLException e) {
      throw new UserError(server.loss(e), e);
    }
  }

  Server server() {
    return DatabaseUrl.resolve(url == null ? List.of() : List.of(url), command).get(0);
  }

  /** Connects as an application would, so that the figures are the ones it would get. */
  Connection connectThroughDriver(Server server) {
    Properties properties = server.properties();
    properties.setProperty("plancast.learn", "false");
    if (model != null) {
      properties.setProperty("plancast.model", model.toString());
    }
    try {
      return Objects.requireNonNull(
          new PlancastDriver()
              .connect(server.url().replaceFirst("jdbc:", "jdbc:plancast:"), properties));
    } catch (SQLException e) {
      throw e.getCause() instanceof ModelException unusable ? unusable : server.refusal(e);
    }
  }
}
