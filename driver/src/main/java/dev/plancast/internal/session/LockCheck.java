package dev.plancast.internal.session;

import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.thread.Daemon;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.BaseStatement;
import org.postgresql.core.QueryExecutor;

/**
 * Asks the server whether a running statement is working or waiting. Neither its time nor the error
 * of a cancel says, and its own connection is busy, so this takes another. Statements of one
 * database that ask together share one. Threads may share it.
 */
final class LockCheck {
  /** The longest that a cancel is put off. An exhausted pool may never lend a connection. */
  private static final long TIMEOUT_MILLIS = 250;

  /** So much of a text's start is enough to know it by, where pgjdbc sends it unchanged. */
  private static final int KNOWN_BY_CHARACTERS = 200;

  /**
   * Any role may read both views. It sees the state, the wait and the text only of its own
   * sessions.
   */
  private static final String QUERY =
      """
      SELECT pid, coalesce(query, ''), coalesce(wait_event = 'SyncRep', false)
          OR pid IN (SELECT pid FROM pg_catalog.pg_locks WHERE NOT granted AND pid IS NOT NULL),
        1000 * pg_catalog.date_part('epoch', pg_catalog.clock_timestamp() - query_start)
      FROM pg_catalog.pg_stat_activity
      WHERE datname = pg_catalog.current_database() AND coalesce(state, 'active') = 'active'""";

  private record Backend(int pid, String sql, boolean waits, double millis) {}

  private @Nullable FutureTask<List<Backend>> asking;

  /** Looks for a statement that was sent at a reading of {@link System#nanoTime}. */
  static LockWait of(Session session, String sql, long sentAt) throws InterruptedException {
    return of(session, sql, sentAt, TimeUnit.MILLISECONDS.toNanos(TIMEOUT_MILLIS));
  }

  static LockWait of(Session session, String sql, long sentAt, long timeoutNanos)
      throws InterruptedException {
    List<Backend> active;
    try {
      active =
          session
              .state()
              .database()
              .owned(LockCheck.class, LockCheck::new)
              .ask(session)
              .get(timeoutNanos, TimeUnit.NANOSECONDS);
    } catch (ExecutionException | TimeoutException e) {
      Log.DRIVER.log(Level.DEBUG, "No connection could say whether a statement waits for a lock");
      return LockWait.UNKNOWN;
    }
    double millis = (System.nanoTime() - sentAt) / 1e6;
    // A pooler gives its clients process ids of its own, and may have held the statement until now.
    List<Backend> own =
        active.stream()
            .filter(
                backend ->
                    session.state().isPooled()
                        ? backend.millis >= millis / 2 && backend.sql.contains(startOf(sql))
                        : backend.pid == session.connection().getBackendPID())
            .toList();
    return own.isEmpty()
        ? LockWait.UNKNOWN
        : own.stream().anyMatch(Backend::waits) ? LockWait.YES : LockWait.NO;
  }

  private static String startOf(String sql) {
    String start = sql.substring(0, Math.min(sql.length(), KNOWN_BY_CHARACTERS));
    return start.split("[?;{]", 2)[0].strip();
  }

  private synchronized FutureTask<List<Backend>> ask(Session session) {
    FutureTask<List<Backend>> task = asking;
    if (task == null) {
      task = new FutureTask<>(() -> query(session));
      asking = task;
      Daemon.of("plancast-locks", task).start();
    }
    return task;
  }

  private List<Backend> query(Session session) throws SQLException {
    // Unwrapping passes any guard, and the flag leaves a pool's connection outside a transaction.
    try (Connection connection = session.openAnother();
        Statement statement = connection.unwrap(BaseConnection.class).createStatement()) {
      // A statement that asks from now on may have begun to wait after the answer was read.
      stopSharing();
      ((BaseStatement) statement).executeWithFlags(QUERY, QueryExecutor.QUERY_SUPPRESS_BEGIN);
      List<Backend> active = new ArrayList<>();
      ResultSet rows = statement.getResultSet();
      while (rows.next()) {
        active.add(
            new Backend(rows.getInt(1), rows.getString(2), rows.getBoolean(3), rows.getDouble(4)));
      }
      return active;
    } catch (SQLException | RuntimeException e) {
      stopSharing();
      throw e;
    }
  }

  private synchronized void stopSharing() {
    asking = null;
  }
}
