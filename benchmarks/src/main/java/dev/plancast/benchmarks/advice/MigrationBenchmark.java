package dev.plancast.benchmarks.advice;

import static dev.plancast.benchmarks.advice.RealIndexes.texts;
import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.pair;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.benchmarks.copy.PlanningCopyBenchmark;
import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.training.Resources;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.evaluate.QError;
import dev.plancast.training.migration.LockMode;
import dev.plancast.training.migration.Migration;
import dev.plancast.training.migration.MigrationStep;
import dev.plancast.training.schema.SchemaDdl;
import dev.plancast.training.schema.SchemaStatement;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a migration on a full copy of each database, and compares that with what was foretold. */
@Command(name = "migration", mixinStandardHelpOptions = true)
public final class MigrationBenchmark implements Callable<Integer> {
  private static final Consumer<String> NOTICES = System.err::println;
  private static final double TIMED_FROM_MILLIS = 100;
  private static final double NEAR = 3;

  private record Target(String table, String text, String key, String parent) {}

  private static final Map<String, Target> TARGETS =
      Map.of(
          "office", new Target("member_trait", "content", "member_id", "member"),
          "incidents", new Target("item", "note", "owner", "owner"),
          "helpdesk", new Target("users", "email", "tenant_id", "tenants"));

  /** What can't run in a transaction leaves nothing to read, so it has PostgreSQL's manual. */
  private static final Map<String, Observed> DOCUMENTED =
      Map.of(
          "CREATE INDEX CONCURRENTLY", new Observed("ShareUpdateExclusiveLock", true, false),
          "DROP INDEX CONCURRENTLY", new Observed("ShareUpdateExclusiveLock", false, false),
          "VACUUM FULL", new Observed("AccessExclusiveLock", true, true));

  private record Observed(String lock, boolean reads, boolean rewrites) {}

  private record Compared(MigrationStep step, boolean isRight, double millis) {
    double timeError() {
      return QError.of(step.time().expected(), millis);
    }
  }

  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--minutes", description = "Training time for each database (default: 10).")
  private double minutes = 10;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new MigrationBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    header(
        "A migration, foretold and run",
        "Database",
        "Lock, scan and rewrite right",
        "Over 100 ms, and within 3 times",
        "Their q-error, median and p90");
    for (String database : datasets.names()) {
      List<Compared> all =
          compare(database, Objects.requireNonNull(TARGETS.get(database), database));
      List<Compared> slow = all.stream().filter(it -> it.millis > TIMED_FROM_MILLIS).toList();
      row(
          "`" + database + "`",
          all.stream().filter(Compared::isRight).count() + " of " + all.size(),
          slow.stream().filter(it -> it.timeError() <= NEAR).count() + " of " + slow.size(),
          pair(slow, Compared::timeError));
    }
    return 0;
  }

  private List<Compared> compare(String database, Target target)
      throws IOException, SQLException, InterruptedException {
    Path model = PlanningCopyBenchmark.refreshedModel(datasets, database, minutes);
    String own = database + "_migration";
    datasets.copy(database, own);
    List<Compared> all = new ArrayList<>();
    try (Connection real = DriverManager.getConnection(datasets.url(own));
        PlanningCopy copy =
            PlanningCopy.start(model, List.of(SchemaDdl.of(real, own)), System.getenv(), NOTICES)) {
      texts(real, "SELECT count(*) FROM " + target.table);
      for (MigrationStep step : new Migration(copy).apply(script(target), true)) {
        all.add(run(step, real, target.table));
      }
    } finally {
      datasets.drop(own);
    }
    return all;
  }

  private static List<SchemaStatement> script(Target target) {
    return Resources.text(MigrationBenchmark.class, "migration.sql")
        .replace("$table", target.table)
        .replace("$text", target.text)
        .replace("$key", target.key)
        .replace("$parent", target.parent)
        .lines()
        .filter(line -> !line.startsWith("--"))
        .map(line -> new SchemaStatement("migration.sql", line.replace(";", "")))
        .toList();
  }

  private static Compared run(MigrationStep step, Connection real, String table)
      throws SQLException {
    String sql = step.statement().sql();
    Observed observed =
        DOCUMENTED.entrySet().stream()
            .filter(entry -> sql.startsWith(entry.getKey()))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(null);
    real.setAutoCommit(observed != null);
    String file = "SELECT relfilenode FROM pg_class WHERE relname = '" + table + "'";
    // A parallel worker's reads aren't counted here, but its leader's are.
    String read =
        "SELECT sum(pg_stat_get_xact_tuples_returned(oid)) FROM pg_class WHERE oid = '%1$s'::regclass OR oid IN (SELECT indexrelid FROM pg_index WHERE indrelid = '%1$s'::regclass)"
            .formatted(table);
    List<String> fileBefore = texts(real, file);
    long readBefore = Long.parseLong(texts(real, read).get(0));
    long start = System.nanoTime();
    texts(real, sql);
    double millis = (System.nanoTime() - start) / 1e6;
    if (observed == null) {
      List<String> held =
          texts(
              real,
              "SELECT mode FROM pg_locks WHERE pid = pg_backend_pid() AND relation = '%s'::regclass"
                  .formatted(table));
      boolean reads = Long.parseLong(texts(real, read).get(0)) > readBefore;
      observed =
          new Observed(
              Arrays.stream(LockMode.values())
                  .map(LockMode::toString)
                  .filter(held::contains)
                  .reduce("", (weaker, stronger) -> stronger),
              reads,
              reads && !texts(real, file).equals(fileBefore));
      real.commit();
    }
    Observed foretold =
        new Observed(
            step.lock().map(LockMode::toString).orElse(""),
            step.scanned().contains(table),
            step.rewritten().contains(table));
    // DML may read by an index, which is no scan of the table.
    boolean isRight =
        sql.startsWith("UPDATE") ? foretold.lock.equals(observed.lock) : foretold.equals(observed);
    System.err.printf(
        "%.0f ms, estimated %.0f: %s%s%n",
        millis,
        step.time().expected(),
        sql,
        isRight ? "" : " is " + observed + ", not " + foretold);
    return new Compared(step, isRight, millis);
  }
}
