package dev.plancast.internal.session;

import dev.plancast.internal.statement.Request;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.BaseStatement;
import org.postgresql.core.QueryExecutor;
import org.postgresql.jdbc.AutoSave;
import org.postgresql.jdbc.PgStatement;
import org.postgresql.jdbc.PreferQueryMode;
import org.postgresql.util.PSQLState;

/**
 * Lets a statement be cancelled as if it had never been sent: no row stays changed, and its
 * transaction is as it was. Any other failure keeps its meaning. For one call on one thread.
 */
public final class Undo {

  /** Each subtransaction that has written holds a lock on its id until it is released. */
  private static final String SAVEPOINT_HAS_WRITTEN =
      """
      SELECT CASE WHEN pg_catalog.txid_current_if_assigned() IS NULL THEN false ELSE
        (SELECT pg_catalog.count(*) > 1 FROM pg_catalog.pg_locks
          WHERE locktype = 'transactionid' AND pid = pg_catalog.pg_backend_pid()) END""";

  private static final int FLAGS = QueryExecutor.QUERY_SUPPRESS_BEGIN | QueryExecutor.QUERY_ONESHOT;

  /** What a cancelled statement goes back to. */
  private enum Point {
    /** The server rolls back under autocommit, and pgjdbc does under {@code autosave=always}. */
    NONE("", "", ""),
    /** The statement begins the application's transaction, which pgjdbc will begin again. */
    START("", "", "ROLLBACK"),
    /** The commit waits until no cancel can reach it, and pgjdbc can't commit a batch in parts. */
    OWN_TRANSACTION("BEGIN", "COMMIT", "ROLLBACK"),
    SAVEPOINT(
        "SAVEPOINT plancast_trial",
        "RELEASE SAVEPOINT plancast_trial",
        "ROLLBACK TO SAVEPOINT plancast_trial;RELEASE SAVEPOINT plancast_trial");

    final String entry;
    final String exit;
    final String undo;

    Point(String entry, String exit, String undo) {
      this.entry = entry;
      this.exit = exit;
      this.undo = undo;
    }
  }

  private final Session session;
  private final BaseConnection connection;
  private final Point point;
  private final boolean batch;

  private Undo(Session session, Point point, boolean batch) {
    this.session = session;
    this.connection = session.connection();
    this.point = point;
    this.batch = batch;
  }

  /** Returns the way to undo a request's execution, or null if there is none. */
  public static @Nullable Undo ofExecute(Session session, Request request) throws SQLException {
    BaseConnection connection = session.connection();
    Point point;
    if (!session.isIdle()) {
      point = connection.getAutosave() == AutoSave.ALWAYS ? Point.NONE : Point.SAVEPOINT;
    } else {
      point = connection.getAutoCommit() ? underAutocommit(session, request) : Point.START;
    }
    return point == null ? null : new Undo(session, point, request.isBatch());
  }

  /**
   * Returns the way to undo a cursor's next fetch. Outside a transaction, all rows have come
   * already.
   */
  public static Undo ofFetch(Session session) {
    return new Undo(session, session.isIdle() ? Point.NONE : Point.SAVEPOINT, false);
  }

  private static @Nullable Point underAutocommit(Session session, Request request) {
    if (!request.mayWrite()) {
      return Point.NONE;
    } else if (request.queries().size() > 1
        && session.connection().getPreferQueryMode().compareTo(PreferQueryMode.EXTENDED) < 0) {
      // Each part is committed by itself, and must stay so if a later one fails.
      return null;
    } else if (request.hasEffects() || session.state().server().mayRefuseTransactions()) {
      // A SET LOCAL would notice a transaction around it, and a pooler might close the connection.
      return request.isBatch() ? null : Point.NONE;
    }
    return Point.OWN_TRANSACTION;
  }

  public boolean usesSavepoint() {
    return point == Point.SAVEPOINT;
  }

  /** Tells whether a statement can still be undone once it has succeeded. */
  public boolean outlastsSuccess() {
    return point != Point.NONE;
  }

  /**
   * Runs work, and undoes it if it ends in a {@link CancelledException}.
   *
   * @param statement pgjdbc's, which gets the warnings of a commit
   */
  public <T> T around(SqlCall<T> work, Statement statement, Deadline deadline) throws SQLException {
    if (point != Point.OWN_TRANSACTION) {
      T result = enter(work);
      send(point.exit);
      return result;
    }
    T result;
    try {
      result = enter(() -> asUnderAutocommit(work, statement));
    } catch (SQLException e) {
      // pgjdbc prepares a stale statement again by itself, but not inside a transaction.
      if (batch
          || CancelledException.in(e) != null
          || !connection.getQueryExecutor().willHealOnRetry(e)) {
        throw e;
      }
      result = enter(() -> asUnderAutocommit(work, statement));
    }
    commit(statement, deadline);
    return result;
  }

  /**
   * Inside a transaction pgjdbc would set savepoints, and open a cursor that the commit would
   * close.
   */
  private <T> T asUnderAutocommit(SqlCall<T> work, Statement statement) throws SQLException {
    int fetchSize = statement.getFetchSize();
    statement.setFetchSize(0);
    try {
      return withoutAutosave(work);
    } finally {
      if (!statement.isClosed()) {
        statement.setFetchSize(fetchSize);
      }
    }
  }

  /** Asks whether the open savepoint has written. One of the application's around it counts too. */
  public boolean savepointHasWritten() throws SQLException {
    return ask(SAVEPOINT_HAS_WRITTEN);
  }

  /** Asks whether the open transaction has changed or locked any row. */
  public boolean transactionHasWritten() throws SQLException {
    return ask("SELECT pg_catalog.txid_current_if_assigned() IS NOT NULL");
  }

  private <T> T enter(SqlCall<T> work) throws SQLException {
    send(point.entry);
    try {
      return work.run();
    } catch (SQLException | RuntimeException e) {
      if (e instanceof SQLException error && CancelledException.in(error) != null) {
        undo();
      } else {
        leaveAfter(e);
      }
      throw e;
    }
  }

  private void undo() throws SQLException {
    try {
      send(session.isIdle() ? "" : point.undo);
    } catch (SQLException e) {
      // A pooler may deliver the cancel late.
      if (!PSQLState.QUERY_CANCELED.getState().equals(e.getSQLState())) {
        throw e;
      }
      send(session.isIdle() ? "" : point.undo);
    }
  }

  /**
   * An error may be pgjdbc's own, after the server has done the work, which then stands. A failed
   * transaction of the application's stays failed, and one of plancast's rolls back at COMMIT.
   */
  private void leaveAfter(Exception failure) {
    try {
      if (!connection.isClosed()
          && !session.isIdle()
          && !(usesSavepoint() && session.hasFailed())) {
        send(point.exit);
      }
    } catch (SQLException e) {
      failure.addSuppressed(e);
    }
  }

  /** Deferred triggers and the wait for a standby come now, under the application's own timeout. */
  private void commit(Statement statement, Deadline deadline) throws SQLException {
    try (Statement helper = connection.createStatement()) {
      deadline.coverWithoutLimit(helper, () -> execute(helper, point.exit));
      SQLWarning warnings = helper.getWarnings();
      if (warnings != null && !statement.isClosed()) {
        statement.unwrap(PgStatement.class).addWarning(warnings);
      }
    } finally {
      if (!connection.isClosed()) {
        undo();
      }
    }
  }

  private boolean ask(String sql) throws SQLException {
    try (Statement helper = connection.createStatement()) {
      execute(helper, sql);
      ResultSet answer = helper.getResultSet();
      return answer.next() && answer.getBoolean(1);
    }
  }

  /** The steps go one by one, since pgjdbc may have all parts of a text parsed before any runs. */
  private void send(String steps) throws SQLException {
    if (!steps.isEmpty()) {
      try (Statement helper = connection.createStatement()) {
        for (String step : steps.split(";", -1)) {
          execute(helper, step);
        }
      }
    }
  }

  private boolean execute(Statement helper, String sql) throws SQLException {
    helper.setFetchSize(0);
    return withoutAutosave(() -> ((BaseStatement) helper).executeWithFlags(sql, FLAGS));
  }

  private <T> T withoutAutosave(SqlCall<T> work) throws SQLException {
    AutoSave autosave = connection.getAutosave();
    connection.getQueryExecutor().setAutoSave(AutoSave.NEVER);
    try {
      return work.run();
    } finally {
      connection.getQueryExecutor().setAutoSave(autosave);
    }
  }
}
