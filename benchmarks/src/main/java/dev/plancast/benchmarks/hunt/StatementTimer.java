package dev.plancast.benchmarks.hunt;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.database.SqlErrors;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;

/** Times statements on one database, each in a transaction that is rolled back. For one thread. */
final class StatementTimer implements AutoCloseable {

  /** A statement this quick is run again, since a few cold pages would dominate it. */
  private static final double REPEAT_BELOW_MILLIS = 40;

  /**
   * One that takes this many times its estimate is run again in case it read from disk, and then
   * once more to see where the time goes.
   */
  private static final double SURPRISING_ERROR = 4;

  private final Connection connection;

  /** A backend that has loaded the compiler makes each of its parallel workers load it too. */
  private final Connection withoutCompiler;

  private final long timeoutMillis;

  StatementTimer(String url, boolean mayWrite, long timeoutMillis) throws SQLException {
    this.timeoutMillis = timeoutMillis;
    connection = open(url, mayWrite);
    withoutCompiler = open(url, mayWrite);
  }

  Run run(Run pending, double estimatedMillis) throws SQLException {
    String sql = pending.sql();
    try {
      String plain = explain(connection, "", sql).orElseThrow(() -> new SQLException("slow plan"));
      Connection backend =
          PlanParser.parse(plain).jit() == Plan.Jit.NONE ? withoutCompiler : connection;
      String plan = timed(backend, sql).orElse(plain);
      if (millis(plan) < REPEAT_BELOW_MILLIS || isSurprising(plan, estimatedMillis)) {
        plan = faster(plan, timed(backend, sql).orElse(plain));
      }
      String profile = "";
      if (Double.isFinite(millis(plan)) && isSurprising(plan, estimatedMillis)) {
        profile = explain(backend, "ANALYZE, ", sql).orElse("");
        plan = profile.isEmpty() ? plan : faster(plan, profile);
      }
      return new Run(sql, pending.writes(), plan, profile, timeoutMillis, "");
    } catch (SQLException e) {
      if (SqlErrors.isLost(connection) || SqlErrors.isLost(withoutCompiler)) {
        throw e;
      }
      return new Run(sql, pending.writes(), "", "", timeoutMillis, SqlErrors.reason(e));
    }
  }

  private boolean isSurprising(String plan, double estimatedMillis) {
    return Math.min(millis(plan), (double) timeoutMillis)
        > SURPRISING_ERROR * Math.max(Finding.FLOOR_MILLIS, estimatedMillis);
  }

  private static Optional<String> timed(Connection backend, String sql) throws SQLException {
    return explain(backend, "ANALYZE, TIMING OFF, ", sql);
  }

  @Override
  public void close() throws SQLException {
    try (withoutCompiler) {
      connection.close();
    }
  }

  private Connection open(String url, boolean mayWrite) throws SQLException {
    Connection opened = DriverManager.getConnection(url);
    try (Statement statement = opened.createStatement()) {
      statement.execute("SET statement_timeout = " + timeoutMillis);
    }
    opened.setReadOnly(!mayWrite);
    opened.setAutoCommit(false);
    return opened;
  }

  /** Returns the plan as one line of JSON, or nothing if the statement timed out. */
  private static Optional<String> explain(Connection backend, String options, String sql)
      throws SQLException {
    try (Statement statement = backend.createStatement()) {
      statement.setEscapeProcessing(false);
      try (ResultSet plan =
          statement.executeQuery("EXPLAIN (" + options + "VERBOSE, FORMAT JSON) " + sql)) {
        plan.next();
        return Optional.of(plan.getString(1).replaceAll("\n *", ""));
      }
    } catch (SQLException e) {
      if (SqlErrors.isCancel(e)) {
        return Optional.empty();
      }
      throw e;
    } finally {
      backend.rollback();
    }
  }

  private static String faster(String one, String other) {
    return millis(other) < millis(one) ? other : one;
  }

  private static double millis(String plan) {
    return PlanParser.parse(plan).executionMillis().orElse(Double.POSITIVE_INFINITY);
  }
}
