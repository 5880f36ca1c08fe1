package dev.plancast.training.label;

import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.database.SqlErrors;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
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
  private static final int LOCK_MILLIS = 100;
  private static final int SILENCE_MILLIS = 15_000;

  private final Connection connection;
  private final Volatility volatility;
  private final Server server;
  private volatile @Nullable Connection withoutCompiler;

  /** A statement that has passed the checks, and its plain plan. Only these can be run. */
  public static final class Checked {
    private final String sql;
    private final Plan plan;

    private Checked(String sql, Plan plan) {
      this.sql = sql;
      this.plan = plan;
    }

    public Plan plan() {
      return plan;
    }

    boolean anyNode(Predicate<PlanNode> test) {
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
      connection.setAutoCommit(false);
      volatility = Volatility.read(connection);
      connection.rollback();
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  public Checked check(String sql) throws SQLException, Unsafe {
    // The text comes first, because planning alone evaluates stable functions.
    requireNoVolatileCall(sql);
    String json = verbosePlan(sql);
    requireNoVolatileCall(json);
    Checked checked = new Checked(sql, parse(json));
    if (checked.anyNode(
        node ->
            node.operation() == Operation.MODIFY_TABLE
                || node.operation() == Operation.LOCK_ROWS)) {
      throw new Unsafe("changes or locks rows");
    }
    return checked;
  }

  /** Returns the plain plan as JSON. */
  String plan(Checked query, boolean verbose) throws SQLException {
    return ask(
        connection, "EXPLAIN (VERBOSE " + verbose + ", FORMAT JSON) " + query.sql, PLANNING_MILLIS);
  }

  /** Runs a query and returns its executed plan as JSON, or nothing if it timed out. */
  public Optional<String> run(Checked query, boolean verbose, long timeoutMillis)
      throws SQLException {
    long start = System.nanoTime();
    try {
      return Optional.of(
          ask(
              connectionFor(query),
              "EXPLAIN (ANALYZE, TIMING OFF, VERBOSE " + verbose + ", FORMAT JSON) " + query.sql,
              timeoutMillis));
    } catch (SQLException e) {
      // An administrator's cancel has the same state, and is no lower bound.
      if (SqlErrors.isCancel(e) && (System.nanoTime() - start) / 1e6 >= timeoutMillis - 1) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** Loads the compiler, which would otherwise add to the time of the first query to need it. */
  void warmCompiler() throws SQLException {
    ask(
        connection,
        "SELECT count(*) FROM pg_catalog.pg_am WHERE oid > 0",
        PLANNING_MILLIS,
        "SET LOCAL jit_above_cost = 0");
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
      second.setAutoCommit(false);
    }
    return second;
  }

  private void requireNoVolatileCall(String text) throws Unsafe {
    if (volatility.isReachedBy(text)) {
      throw new Unsafe("calls a volatile function");
    }
  }

  private static String ask(
      Connection connection, String sql, long timeoutMillis, String... settings)
      throws SQLException {
    connection.setNetworkTimeout(
        Runnable::run, (int) Math.min(Integer.MAX_VALUE, timeoutMillis + SILENCE_MILLIS));
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      // Local settings, so that none reaches another client of a transaction pooler.
      statement.execute(
          "SET TRANSACTION READ ONLY; SET LOCAL lock_timeout = "
              + LOCK_MILLIS
              + "; SET LOCAL statement_timeout = "
              + Math.max(1, timeoutMillis)
              + ";"
              + String.join(";", settings));
      try (ResultSet result = statement.executeQuery(sql)) {
        result.next();
        return result.getString(1);
      }
    } finally {
      SqlErrors.rollBack(connection);
    }
  }

  private String verbosePlan(String sql) throws SQLException, Unsafe {
    String standard =
        connection.unwrap(PGConnection.class).getParameterStatus("standard_conforming_strings");
    // EXPLAIN would cover the first statement alone, and the server would run the rest.
    if (Parser.parseJdbcSql(sql, !"off".equals(standard), false, true, false, false).size() != 1) {
      throw new Unsafe("is not one statement");
    }
    return ask(connection, "EXPLAIN (VERBOSE, FORMAT JSON) " + sql, PLANNING_MILLIS);
  }

  private static Plan parse(String json) throws Unsafe {
    try {
      return PlanParser.parse(json);
    } catch (PlanException e) {
      throw new Unsafe("has a plan that can't be read");
    }
  }
}
