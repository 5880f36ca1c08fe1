package dev.plancast.training.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.plancast.PlancastDriver;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelLoader;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.storage.ModelException;
import dev.plancast.training.database.Server;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
          "The database, as in postgresql://me@host/shop, or a JDBC URL. Default: the PG* variables.")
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
    return scorer(model);
  }

  static Scorer scorer(@Nullable Path model) {
    return model == null ? ModelLoader.builtin(Device.AUTO) : ModelLoader.open(model, Device.AUTO);
  }

  Server server() {
    return DatabaseUrl.resolve(url == null ? List.of() : List.of(url), command).get(0);
  }

  /** Connects as an application would, so that the figures are the ones it would get. */
  Connection connectThroughDriver(Server server) {
    return connectThroughDriver(server, model == null ? null : model.toString());
  }

  /** Connects with this value of {@code plancast.model}, or with the URL's own. */
  static Connection connectThroughDriver(Server server, @Nullable String model) {
    String guarded = server.url().replaceFirst("jdbc:", "jdbc:plancast:");
    try {
      return Objects.requireNonNull(
          new PlancastDriver().connect(withOptions(guarded, model), server.properties()));
    } catch (SQLException e) {
      throw e.getCause() instanceof ModelException unusable ? unusable : server.refusal(e);
    }
  }

  /** Puts ours last, where they override those of an application's URL that was pasted whole. */
  private static String withOptions(String guarded, @Nullable String model) {
    return guarded
        + (guarded.contains("?") ? "&" : "?")
        + "plancast.learn=false"
        + (model == null ? "" : "&plancast.model=" + URLEncoder.encode(model, UTF_8));
  }
}
