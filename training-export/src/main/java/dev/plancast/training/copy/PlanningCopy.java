package dev.plancast.training.copy;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelLoader;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.rule.NodeRules;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.Resources;
import dev.plancast.training.UserError;
import dev.plancast.training.database.Server;
import dev.plancast.training.database.SqlErrors;
import dev.plancast.training.placeholder.ParameterTypes;
import dev.plancast.training.placeholder.Placeholders;
import dev.plancast.training.schema.SchemaDdl;
import dev.plancast.training.schema.SchemaLoader;
import dev.plancast.training.statistics.PlannerStatistics;
import dev.plancast.training.statistics.PlannerStatistics.Size;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * An empty database on which PostgreSQL plans as it did in production when the model was last
 * refreshed. It has the user's schema, the model's statistics, and files of production's length
 * that take no disk. The same statement always gets the same estimate. For one thread.
 */
public final class PlanningCopy implements AutoCloseable {
  /** The environment variable that names the PostgreSQL to run. */
  public static final String POSTGRES_VARIABLE = "PLANCAST_POSTGRES";

  /** Also gives every index a new file, of which the server has read nothing. */
  private static final String EMPTYING =
      """
      SELECT format(CASE relkind WHEN 'm' THEN 'REFRESH MATERIALIZED VIEW %s WITH NO DATA'
          ELSE 'TRUNCATE %s CASCADE' END, string_agg(oid::regclass::text, ', '))
      FROM pg_class WHERE oid >= 16384 AND relkind IN ('r', 'm') AND relpersistence <> 't'
      GROUP BY relkind, CASE relkind WHEN 'm' THEN oid END""";

  /** Work that is done on the copy, as its superuser. */
  public interface Change<T> {
    T run(Connection connection) throws SQLException;
  }

  private final PrivateFolder folder;
  private final Scorer scorer;
  private final Snapshot snapshot;
  private final PlannerStatistics statistics;
  private final CopyServer server;
  private final CopyQueries copy;
  private final StatisticsInstaller installer;
  private final CopyPlanner planner;
  private final ParameterTypes types;
  private final Set<TableName> gained = new HashSet<>();

  private PlanningCopy(
      PrivateFolder folder,
      Scorer scorer,
      Snapshot snapshot,
      PlannerStatistics statistics,
      CopyServer server,
      Consumer<String> notices)
      throws SQLException {
    this.folder = folder;
    this.scorer = scorer;
    this.snapshot = snapshot;
    this.statistics = statistics;
    this.server = server;
    copy = new CopyQueries(server.database().connect());
    installer = new StatisticsInstaller(copy, server.data(), snapshot, statistics, notices);
    types = new ParameterTypes(copy.connection());
    planner = new CopyPlanner(copy, scorer, statistics);
  }

  /**
   * Starts a server, applies a schema, and installs a model's figures.
   *
   * @param environment may hold {@link #POSTGRES_VARIABLE}
   * @param notices hears of all that had to be assumed or left out
   * @throws UserError if any of that fails, which leaves nothing behind
   */
  public static PlanningCopy start(
      Path model,
      List<SchemaDdl> schema,
      Map<String, String> environment,
      Consumer<String> notices) {
    Snapshot snapshot = ModelFile.read(model).snapshot();
    PlannerStatistics statistics = PlannerStatistics.of(snapshot, model.toString());
    if (!isSupported()) {
      throw new UserError("a planning copy needs Linux or macOS: on Windows, use WSL");
    }
    String chosen = environment.getOrDefault(POSTGRES_VARIABLE, "");
    Scorer scorer = ModelLoader.open(model, Device.CPU);
    PrivateFolder folder = null;
    PlanningCopy started = null;
    try {
      folder = new PrivateFolder(notices);
      SparseFiles.requireSupport(folder.path());
      Path programs =
          PostgresPrograms.find(
              statistics.server().majorVersion(),
              chosen.isEmpty() ? null : Path.of(chosen),
              folder.path().resolve("programs"),
              notices);
      CopyServer server = CopyServer.start(folder.path(), programs, statistics.server(), notices);
      PlanningCopy copy = new PlanningCopy(folder, scorer, snapshot, statistics, server, notices);
      copy.load(schema, notices);
      started = copy;
      return copy;
    } catch (IOException | SQLException e) {
      throw new UserError("the planning copy didn't start: " + e.getMessage(), e);
    } finally {
      if (started == null) {
        scorer.close();
        Optional.ofNullable(folder).ifPresent(PlanningCopy::remove);
      }
    }
  }

  /** Tells whether this system has sparse files and a shell, as Windows hasn't. */
  public static boolean isSupported() {
    return File.separatorChar == '/';
  }

  /** Returns production's plan for one statement, whose values are written out. Nothing is run. */
  public Plan plan(String sql) throws SQLException {
    return planner.plan(sql);
  }

  /** Returns the model's figures for that plan. Its nodes are among them. */
  public Prediction estimate(String sql) throws SQLException {
    return estimate(plan(sql), Set.of());
  }

  /**
   * Returns the model's figures for a plan.
   *
   * @param indexed tables whose foreign keys are taken to have indexes, which no plan shows
   */
  public Prediction estimate(Plan plan, Set<TableName> indexed) throws SQLException {
    Optional<String> unknown = NodeRules.unknownPart(plan);
    if (unknown.isPresent()) {
      throw new SQLException(unknown.get());
    }
    List<TableName> lent = indexed.stream().filter(table -> !gained.contains(table)).toList();
    lent.forEach(scorer::gainedIndex);
    try {
      return scorer.score(plan);
    } finally {
      lent.forEach(scorer::lostIndex);
    }
  }

  /** Runs a SET, which holds until the next {@link #change}. */
  public void set(String statement) throws SQLException {
    copy.execute(statement);
  }

  /**
   * Returns a verbose plan in which parameters keep their numbers.
   *
   * @param definition what follows the name in a PREPARE
   */
  public Plan genericPlan(String definition, int parameters) throws SQLException {
    return planner.genericPlan(definition, parameters);
  }

  /**
   * Runs DDL or anything else while the tables are really empty, so that it takes no time. Then,
   * even after a failure, it rolls back what is left open and installs the figures again. A new
   * index gets a size, and statistics from the samples for its expressions.
   */
  public <T> T change(Change<T> change) throws SQLException {
    try {
      installer.shorten();
      try {
        return change.run(copy.connection());
      } finally {
        SqlErrors.rollBack(copy.connection());
        copy.connection().setAutoCommit(true);
        copy.execute("ROLLBACK");
        install();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Returns the size that the planner sees of a table or an index, unless the model lacks the
   * table.
   */
  public Optional<Size> size(TableName relation) {
    return oid(relation).flatMap(installer::size);
  }

  /** Gives a table or an index another size, until it is dropped or rebuilt. */
  public void resize(TableName relation, double rows, long pages) throws SQLException {
    try {
      installer.resize(oid(relation).orElseThrow(), new Size(pages, pages, rows, 0));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the indexes that a table has in production, and not in the schema. */
  public List<String> droppedIndexes(TableName table) {
    return installer.droppedIndexes(table);
  }

  /** Gives a statement's placeholders values from the samples, and the same ones every time. */
  public String fill(String sql) {
    return Placeholders.occurIn(sql)
        ? new Placeholders(snapshot, new SplittableRandom(0), types).fill(sql)
        : sql;
  }

  /** Returns the copy's address, for reading its catalog. Its tables have a great many pages. */
  public Server database() {
    return server.database();
  }

  /** Returns the model's tables and samples. */
  public Snapshot snapshot() {
    return snapshot;
  }

  public PlannerStatistics statistics() {
    return statistics;
  }

  /**
   * Returns why a statement failed.
   *
   * @throws UserError if the server has gone, so that no other statement need be tried
   */
  public String reason(SQLException e) {
    if (SqlErrors.isLost(copy.connection())) {
      throw new UserError("the planning copy has stopped: " + SqlErrors.reason(e), e);
    }
    return SqlErrors.reason(e);
  }

  @Override
  public void close() {
    try {
      copy.connection().close();
    } catch (SQLException stoppedAnyway) {
      // The server goes next.
    } finally {
      scorer.close();
      remove(folder);
    }
  }

  private void load(List<SchemaDdl> schema, Consumer<String> notices)
      throws SQLException, IOException {
    copy.execute(Resources.text(PlanningCopy.class, "functions.sql"));
    copy.execute(StoppedClock.functions(statistics.server().takenAt()));
    // Flyway makes the default schema before the first migration.
    for (String name : statistics.tables().stream().map(it -> it.schema()).distinct().toList()) {
      copy.execute("CREATE SCHEMA IF NOT EXISTS " + Quotes.name(name));
    }
    SchemaLoader.load(schema, copy.connection(), StoppedClock::inSchema, notices);
    // None of the user's triggers may fire while the tables are emptied.
    copy.execute("SET session_replication_role = replica");
    MissingPartitions.create(copy, statistics, notices);
    for (String emptying : copy.texts(EMPTYING)) {
      copy.execute(emptying);
    }
    install();
    gained.addAll(installer.gainedIndexes());
    gained.forEach(scorer::gainedIndex);
    Unknowns.report(copy, installer.relations(), snapshot.catalog(), notices);
  }

  private void install() throws SQLException, IOException {
    copy.execute("RESET ALL; SET session_replication_role = replica");
    installer.install();
    // pgjdbc has sent this machine's time zone.
    String zone = statistics.server().settings().getOrDefault("TimeZone", "UTC");
    copy.execute("RESET ALL; SET TimeZone = " + Quotes.literal(zone));
  }

  private Optional<Long> oid(TableName name) {
    return installer.relations().stream()
        .filter(relation -> relation.name().equals(name))
        .map(StatisticsInstaller.CopyRelation::oid)
        .findFirst();
  }

  private static void remove(PrivateFolder folder) {
    try {
      folder.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
