package dev.plancast.junit.internal;

import dev.plancast.junit.PlancastCheck;
import dev.plancast.junit.internal.TestRecording.OfDatabase;
import dev.plancast.training.UserError;
import dev.plancast.training.check.CheckBaseline;
import dev.plancast.training.check.CheckLimits;
import dev.plancast.training.check.CheckReport;
import dev.plancast.training.check.Checker;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.schema.SchemaDdl;
import dev.plancast.training.schema.SchemaStatement;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.postgresql.jdbc.PgConnection;

/**
 * The planning copies of a test run: one for each model and schema, however many test databases
 * have that schema. Threads may share it, and take turns.
 */
final class SharedCopies implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger("dev.plancast");

  private final Map<List<?>, List<SchemaDdl>> schemas = new HashMap<>();
  private final Map<List<?>, Checker> checkers = new HashMap<>();

  /** Each test would otherwise wait for the same failure. */
  private final Map<List<?>, UserError> failures = new HashMap<>();

  private final List<PlanningCopy> copies = new ArrayList<>();

  synchronized CheckReport check(PlancastCheck settings, OfDatabase recorded) throws Exception {
    CheckLimits limits =
        new CheckLimits(
            settings.maxMillis(),
            settings.maxRuns(),
            CheckBaseline.NONE,
            Stream.of(settings.ignore()).map(Pattern::compile).toList());
    Checker checker = checker(Path.of(settings.model()), schema(settings, recorded));
    return new CheckReport(checker.check(recorded.input(), limits, SharedCopies::warn));
  }

  @Override
  public synchronized void close() {
    copies.forEach(PlanningCopy::close);
    copies.clear();
  }

  private List<SchemaDdl> schema(PlancastCheck settings, OfDatabase recorded) throws Exception {
    List<String> paths = List.of(settings.schema());
    List<?> key = paths.isEmpty() ? List.of(recorded.name()) : paths;
    List<SchemaDdl> schema = schemas.get(key);
    if (schema == null && paths.isEmpty()) {
      try (Connection connection = recorded.connections().call()) {
        schema = List.of(SchemaDdl.of(connection.unwrap(PgConnection.class), recorded.name()));
      }
    } else if (schema == null) {
      schema =
          paths.stream()
              .flatMap(it -> SchemaDdl.of(Path.of(it), SharedCopies::warn).stream())
              .toList();
    }
    schemas.put(key, schema);
    return schema;
  }

  private Checker checker(Path model, List<SchemaDdl> schema) {
    List<?> key =
        List.of(
            model.toAbsolutePath().normalize(),
            schema.stream()
                .flatMap(it -> it.statements().stream())
                .map(SchemaStatement::sql)
                .toList());
    UserError earlier = failures.get(key);
    if (earlier != null) {
      throw new UserError(String.valueOf(earlier.getMessage()), earlier);
    }
    try {
      return checkers.computeIfAbsent(
          key,
          unused -> {
            PlanningCopy copy =
                PlanningCopy.start(model, schema, System.getenv(), SharedCopies::warn);
            copies.add(copy);
            return new Checker(copy);
          });
    } catch (UserError e) {
      failures.put(key, e);
      throw e;
    }
  }

  private static void warn(String notice) {
    LOG.log(System.Logger.Level.WARNING, notice);
  }
}
