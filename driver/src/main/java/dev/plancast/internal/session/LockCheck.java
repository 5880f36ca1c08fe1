package dev.plancast.internal.session;

import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.thread.Daemon;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.BaseStatement;
import org.postgresql.core.QueryExecutor;

/**
 * Asks the server whether a statement that is about to be cancelled is waiting for a lock. The
 * error of a cancel doesn't say, and the statement's own connection is busy, so this takes another.
 * Statements of one database that are cancelled together share one. Threads may share it.
 */
final class LockCheck {

  /** The longest that a cancel is put off. An exhausted pool may never lend a connection. */
  private static final long TIMEOUT_MILLIS = 250;

  /** Any role may read both views, and sees these columns for all sessions. */
  private static final String QUERY =
      """
      SELECT pid, pid IN (SELECT pid FROM pg_catalog.pg_locks WHERE NOT granted AND pid IS NOT NULL)
      FROM pg_catalog.pg_stat_activity WHERE datname = pg_catalog.current_database()""";

  private @Nullable FutureTask<Map<Integer, Boolean>> asking;

  LockWait of(Session session) throws InterruptedException {
    try {
      Map<Integer, Boolean> waiting = ask(session).get(TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
      Boolean own = waiting.get(session.connection().getBackendPID());
      if (own != null) {
        return own ? LockWait.YES : LockWait.NO;
      }
      // PgBouncer gives its clients process ids of its own, so any waiter may be this one.
      return waiting.containsValue(true) ? LockWait.YES : LockWait.NO;
    } catch (ExecutionException | TimeoutException e) {
      Log.DRIVER.log(Level.DEBUG, "No connection could say whether a statement waits for a lock");
      return LockWait.UNKNOWN;
    }
  }

  private synchronized FutureTask<Map<Integer, Boolean>> ask(Session session) {
    FutureTask<Map<Integer, Boolean>> task = asking;
    if (task == null) {
      task = new FutureTask<>(() -> query(session));
      asking = task;
      Daemon.of("plancast-locks", task).start();
    }
    return task;
  }

  private Map<Integer, Boolean> query(Session session) throws SQLException {
    // Unwrapping passes any guard, and the flag leaves a pool's connection outside a transaction.
    try (Connection connection = session.openAnother();
        Statement statement = connection.unwrap(BaseConnection.class).createStatement()) {
      // A statement that asks from now on may have begun to wait after the answer was read.
      stopSharing();
      ((BaseStatement) statement).executeWithFlags(QUERY, QueryExecutor.QUERY_SUPPRESS_BEGIN);
      Map<Integer, Boolean> waiting = new HashMap<>();
      ResultSet rows = statement.getResultSet();
      while (rows.next()) {
        waiting.put(rows.getInt(1), rows.getBoolean(2));
      }
      return waiting;
    } catch (SQLException | RuntimeException e) {
      stopSharing();
      throw e;
    }
  }

  private synchronized void stopSharing() {
    asking = null;
  }
}
