package dev.plancast.training.database;

import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanParser;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.core.Parser;

/**
 * Plans and runs queries so that they change nothing: each in a read-only transaction that is
 * rolled back, under a timeout, and none that reaches a volatile function. For one thread.
 */
public final class ReadOnlySession implements AutoCloseable {

  private static final int PLANNING_MILLIS = 10_000;
  private static final Duration LOCK_TIMEOUT = Duration.ofMillis(100);
  private static final String INSUFFICIENT_PRIVILEGE = "42501";

  /** Runs the statement that a setting holds. Its own text is always the same. */
  private static final String DO_BLOCK =
      """
      DO $$ DECLARE answer text; BEGIN
        EXECUTE pg_catalog.current_setting('plancast.statement') INTO answer;
        PERFORM pg_catalog.set_config('plancast.answer', answer, true);
      END $$""";

  private final Connection connection;
  private final Safeguards safeguards;
  private final Volatility volatility;
  private final Server server;
  private volatile @Nullable Connection withoutCompiler;

  /** A statement that has passed the checks, and its plain plan. Only these can be run. */
  public static final class Checked {
    private final String sql;
    private final Plan plan;

    private final Map<String, String> settings;

    private Checked(String sql, Plan plan, Map<String, String> settings) {
      this.settings = settings;
      this.sql = sql;
      this.plan = plan;
    }

    public Plan plan() {
      return plan;
    }

    public boolean anyNode(Predicate<PlanNode> test) {
      return plan.nodes().stream().anyMatch(test);
    }
  }

  /** A statement that must not be run. The message says why. */
  public static final class Unsafe extends Exception {
    private static final long serialVersionUID = 1L;

    private Unsafe(String reason) {
      super(reason);
    }
  }

  public ReadOnlySession(Server server) throws SQLException {
    this.server = server;
    connection = server.open();
    try {
      safeguards = Safeguards.of(connection);
      volatility = Volatility.read(connection);
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  public Checked check(String sql) throws SQLException, Unsafe {
    // The text comes first, because planning alone evaluates stable functions.
    requireNoVolatileCall(sql);
    // With row security off, the server refuses to apply a policy, and does so before it plans.
    Map<String, String> settings =
        volatility.isReachedUnderPolicies(sql) ? Map.of("row_security", "off") : Map.of();
    String json = verbosePlan(sql, settings);
    requireNoVolatileCall(json);
    Checked checked = new Checked(sql, parse(json), settings);
    if (checked.anyNode(
        node ->
            node.operation() == Operation.MODIFY_TABLE
                || node.operation() == Operation.LOCK_ROWS)) {
      throw new Unsafe("changes or locks rows");
    }
    return checked;
  }

  /** Returns the plain plan as JSON. */
  public String plan(Checked query, boolean verbose) throws SQLException {
    return ask(
        connection,
        "EXPLAIN (VERBOSE " + verbose + ", FORMAT JSON) " + query.sql,
        PLANNING_MILLIS,
        query.settings);
  }

  /** Runs a query and returns its executed plan as JSON, or nothing if it timed out. */
  public Optional<String> run(Checked query, boolean verbose, long timeoutMillis)
      throws SQLException {
    long start = System.nanoTime();
    try {
      return Optional.of(
          ask(
              connectionFor(query),
              "EXPLAIN (ANALYZE, BUFFERS, TIMING OFF, VERBOSE "
                  + verbose
                  + ", FORMAT JSON) "
                  + query.sql,
              timeoutMillis,
              query.settings));
    } catch (SQLException e) {
      // An administrator's cancel has the same state, and is no lower bound.
      if (SqlErrors.isCancel(e) && (System.nanoTime() - start) / 1e6 >= timeoutMillis - 1) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** Loads the compiler, which would otherwise add to the time of the first query to need it. */
  public void warmCompiler() throws SQLException {
    ask(
        connection,
        "SELECT count(*) FROM pg_catalog.pg_am WHERE oid > 0",
        PLANNING_MILLIS,
        Map.of("jit_above_cost", "0"));
  }

  public boolean isLost() {
    Connection second = withoutCompiler;
    return SqlErrors.isLost(connection) || (second != null && SqlErrors.isLost(second));
  }

  /** Stops the running query. Any thread may call this. */
  public void cancel() {
    try {
      Connection second = withoutCompiler;
      if (second != null) {
        second.unwrap(PGConnection.class).cancelQuery();
      }
      connection.unwrap(PGConnection.class).cancelQuery();
    } catch (SQLException e) {
      // The connection is gone, and its query with it.
    }
  }

  @Override
  public void close() throws SQLException {
    try (connection) {
      if (withoutCompiler != null) {
        withoutCompiler.close();
      }
    }
  }

  /**
   * Once a backend has planned or run a query with JIT, every parallel worker that it starts loads
   * LLVM too, which takes about 50 ms. An application's connections seldom have, so parallel plans
   * without JIT run on a connection that never does.
   */
  private Connection connectionFor(Checked query) throws SQLException {
    if (query.plan.jit() != Plan.Jit.NONE
        || !query.anyNode(node -> node.parallelism().workers() > 0)) {
      return connection;
    }
    Connection second = withoutCompiler;
    if (second == null) {
      second = server.open();
      withoutCompiler = second;
    }
    return second;
  }

  private void requireNoVolatileCall(String text) throws Unsafe {
    if (volatility.isReachedBy(text)) {
      throw new Unsafe("calls a volatile function");
    }
  }

  /** Returns the first value of a statement's first row. */
  @SuppressWarnings("try") // The transaction is needed only for its scope.
  private String ask(
      Connection backend, String sql, long timeoutMillis, Map<String, String> settings)
      throws SQLException {
    Map<String, String> all = new HashMap<>(settings);
    if (safeguards.needsDoBlock()) {
      all.put("plancast.statement", sql);
    }
    try (Safeguards.Transaction transaction =
            safeguards.begin(backend, Duration.ofMillis(timeoutMillis), LOCK_TIMEOUT, all);
        Statement statement = backend.createStatement()) {
      statement.setEscapeProcessing(false);
      if (safeguards.needsDoBlock()) {
        statement.execute(DO_BLOCK);
      }
      try (ResultSet result =
          statement.executeQuery(
              safeguards.needsDoBlock()
                  ? "SELECT pg_catalog.current_setting('plancast.answer')"
                  : sql)) {
        result.next();
        return result.getString(1);
      }
    }
  }

  private String verbosePlan(String sql, Map<String, String> settings) throws SQLException, Unsafe {
    String standard =
        connection.unwrap(PGConnection.class).getParameterStatus("standard_conforming_strings");
    // EXPLAIN would cover the first statement alone, and the server would run the rest.
    if (Parser.parseJdbcSql(sql, !"off".equals(standard), false, true, false, false).size() != 1) {
      throw new Unsafe("is not one statement");
    }
    try {
      return ask(connection, "EXPLAIN (VERBOSE, FORMAT JSON) " + sql, PLANNING_MILLIS, settings);
    } catch (SQLException e) {
      if (!settings.isEmpty() && INSUFFICIENT_PRIVILEGE.equals(e.getSQLState())) {
        throw new Unsafe("reads a table whose row policy calls a volatile function");
      }
      throw e;
    }
  }

  private static Plan parse(String json) throws Unsafe {
    try {
      return PlanParser.parse(json);
    } catch (PlanException e) {
      throw new Unsafe("has a plan that can't be read");
    }
  }
}
