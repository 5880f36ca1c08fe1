package dev.plancast.training.cli;

import dev.plancast.training.UserError;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.database.Server;
import dev.plancast.training.database.SqlErrors;
import dev.plancast.training.schema.SchemaDdl;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The option of every command that works on a planning copy. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class SchemaOption {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--schema",
      paramLabel = "SOURCE",
      description =
          "Plan on an empty copy of this schema with the model's sizes: a SQL script, a folder of migrations, or the URL of a database, which is only read. May be repeated.")
  List<String> sources = new ArrayList<>();

  boolean isGiven() {
    return !sources.isEmpty();
  }

  PlanningCopy start(@Nullable Path model) {
    return start(model, List.of());
  }

  /** Starts a copy whose folder of migrations is applied only up to the first of some scripts. */
  PlanningCopy start(@Nullable Path model, List<Path> pending) {
    Calls.require(command, isGiven(), "name the schema with --schema");
    Calls.require(command, model != null, "--schema needs the --model that has production's sizes");
    Consumer<String> notices = command.commandLine().getErr()::println;
    Map<String, String> environment = Main.environment(command);
    List<SchemaDdl> schema = new ArrayList<>();
    for (String source : sources) {
      if (source.matches("(?s)(jdbc:|\\w+://).*")) {
        schema.add(read(DatabaseUrl.parse(source, environment)));
      } else {
        schema.addAll(SchemaDdl.of(Path.of(source), pending, notices));
      }
    }
    return PlanningCopy.start(Objects.requireNonNull(model), schema, environment, notices);
  }

  private static SchemaDdl read(Server server) {
    try (Connection connection = server.connect()) {
      return SchemaDdl.of(connection, server.toString());
    } catch (SQLException e) {
      throw new UserError("can't read the schema of " + server + ": " + SqlErrors.reason(e), e);
    }
  }
}
