package dev.plancast.training.cli;

import dev.plancast.training.UserError;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.database.SqlErrors;
import dev.plancast.training.input.BadFileError;
import dev.plancast.training.migration.Blocked;
import dev.plancast.training.migration.Migration;
import dev.plancast.training.migration.MigrationStep;
import dev.plancast.training.report.Display;
import dev.plancast.training.report.TextTable;
import dev.plancast.training.schema.MigrationFolder;
import dev.plancast.training.schema.SchemaScript;
import dev.plancast.training.schema.SchemaStatement;
import dev.plancast.training.sql.MessageSql;
import dev.plancast.training.statistics.PlannerStatistics;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "migration",
    description = "Says what a migration would lock in production, and for how long.",
    footerHeading = "%nExample:%n",
    footer =
        "  plancast migration --model shop.plancast --schema schema.sql V8__index.sql --max-lock-millis 1000")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class MigrationCommand implements Callable<Integer> {
  private static final int SHOWN_CHARACTERS = 70;

  @Spec CommandSpec command;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "FILE",
      description = "The model of the production database.")
  Path model;

  @Mixin SchemaOption schema;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "The scripts that production hasn't had, in order.")
  List<Path> files;

  @Option(
      names = "--max-lock-millis",
      paramLabel = "N",
      description = "Exit with 1 if reads or writes would be blocked for this long.")
  double maxLockMillis = Double.POSITIVE_INFINITY;

  @Option(
      names = "--autocommit",
      description = "Commit each statement, as psql does. By default a script is one transaction.")
  boolean autoCommit;

  @Option(
      names = "--format",
      paramLabel = "table|jsonl",
      defaultValue = "table",
      description = "A table, or one JSON object a statement. Default: table.")
  EstimateCommand.Format format;

  @Override
  public Integer call() {
    Calls.require(command, maxLockMillis >= 0, "a limit can't be negative");
    List<Path> paths = new ArrayList<>();
    for (Path file : files) {
      paths.addAll(
          Files.isDirectory(file) ? MigrationFolder.scripts(file, err()::println) : List.of(file));
    }
    List<List<SchemaStatement>> scripts = paths.stream().map(this::read).toList();
    List<MigrationStep> steps = new ArrayList<>();
    try (PlanningCopy copy = schema.start(model, paths)) {
      Migration migration = new Migration(copy);
      scripts.forEach(script -> steps.addAll(migration.apply(script, autoCommit)));
    } catch (SQLException e) {
      throw new UserError("the planning copy failed: " + SqlErrors.reason(e), e);
    }
    if (format == EstimateCommand.Format.JSONL) {
      steps.forEach(step -> out().println(PlannerStatistics.json(fields(step))));
    } else {
      printTable(steps);
    }
    steps.stream().filter(this::fails).forEach(this::complain);
    return steps.stream().anyMatch(this::fails) ? 1 : 0;
  }

  private List<SchemaStatement> read(Path file) {
    List<SchemaStatement> statements = new ArrayList<>();
    SchemaScript.read(file, statements::add, err()::println);
    if (statements.isEmpty()) {
      throw new BadFileError(file + " holds no statement: name a script of SQL");
    }
    return statements;
  }

  private boolean fails(MigrationStep step) {
    return step.blocked() != Blocked.NOTHING && step.held().expected() >= maxLockMillis;
  }

  private Map<String, @Nullable Object> fields(MigrationStep step) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("input", step.statement().sql());
    fields.put("place", step.statement().place());
    fields.put("lock", step.lock().map(Object::toString).orElse(null));
    fields.put("locked", step.locked());
    fields.put("blocks", step.blocked().toString());
    fields.put("scanned", step.scanned());
    fields.put("rewritten", step.rewritten());
    fields.put("millis", step.time().expected());
    fields.put("millisLow", step.time().low());
    fields.put("millisHigh", step.time().high());
    fields.put("lockMillis", step.held().expected());
    fields.put("lockMillisLow", step.held().low());
    fields.put("lockMillisHigh", step.held().high());
    fields.put("failed", fails(step));
    fields.put("note", step.note());
    return fields;
  }

  private void printTable(List<MigrationStep> steps) {
    TextTable table = new TextTable("rlllrll");
    table.row("ms", "Work", "Lock", "Blocks", "For ms", "Interval", "Statement");
    for (MigrationStep step : steps) {
      boolean blocks = step.blocked() != Blocked.NOTHING;
      table.row(
          Display.count(step.time().expected()),
          !step.rewritten().isEmpty() ? "rewrite" : step.scanned().isEmpty() ? "" : "scan",
          step.lock().map(Object::toString).orElse(""),
          blocks ? step.blocked().toString() : "",
          blocks ? Display.count(step.held().expected()) : "",
          blocks
              ? Display.count(step.held().low()) + " to " + Display.count(step.held().high())
              : "",
          MessageSql.of(step.statement().sql(), SHOWN_CHARACTERS));
    }
    table.lines().forEach(out()::println);
    steps.stream()
        .filter(step -> !step.note().isEmpty())
        .forEach(step -> out().println(step.statement().place() + ": " + step.note()));
  }

  private void complain(MigrationStep step) {
    boolean isWaiting = step.time().expected() < maxLockMillis;
    err()
        .printf(
            "plancast: %s blocks %s for %s ms, on %s%s%n",
            step.statement().place(),
            step.blocked(),
            Display.count(step.held().expected()),
            Display.oneLine(String.join(", ", step.locked()), SHOWN_CHARACTERS),
            isWaiting ? ": its lock lasts until the transaction ends, so commit after it" : "");
  }

  private PrintWriter out() {
    return command.commandLine().getOut();
  }

  private PrintWriter err() {
    return command.commandLine().getErr();
  }
}
