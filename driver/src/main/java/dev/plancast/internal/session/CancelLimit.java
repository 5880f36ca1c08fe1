package dev.plancast.internal.session;

import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLState;

/** {@code plancast.cancelMillis}, as it applies to one statement. Immutable. */
public final class CancelLimit {

  /** Keeps a deadline within what readings of {@link System#nanoTime} can be compared over. */
  private static final double MOST_NANOS = 1e18;

  private final double millis;
  private final Session session;
  private final Statement statement;
  private final @Nullable String watchedSql;

  /**
   * Makes a limit.
   *
   * @param statement pgjdbc's, which gets the server's warnings
   * @param watchedSql its text, to find out whether it was waiting when it is cancelled, or else
   *     null
   */
  public CancelLimit(
      double millis, Session session, Statement statement, @Nullable String watchedSql) {
    this.millis = millis;
    this.session = session;
    this.statement = statement;
    this.watchedSql = watchedSql;
  }

  /** Returns this limit for an EXPLAIN, from which nothing is learned. */
  CancelLimit forPlanning() {
    return new CancelLimit(millis, session, statement, null);
  }

  /**
   * Waits for the server, for as long as the limit leaves.
   *
   * @param spentNanos what the statement has waited already, as a cursor has for earlier rows
   */
  public <T> T apply(long spentNanos, SqlCall<T> work) throws SQLException {
    long left = (long) Math.min(MOST_NANOS, millis * 1e6) - spentNanos;
    TimedCall call = new TimedCall(this, System.nanoTime() + left);
    CancelTimer timer = session.state().cancelTimer();
    timer.start(call);
    T result;
    try {
      result = work.run();
    } catch (SQLException e) {
      LockWait lockWait = call.end();
      throw lockWait != null && PSQLState.QUERY_CANCELED.getState().equals(e.getSQLState())
          ? CancelledException.inPlaceOf(e, millis, lockWait)
          : e;
    } finally {
      call.end();
      timer.stop();
    }
    if (call.end() != null) {
      Durability.require(session, statement, millis);
    }
    return result;
  }

  /** Takes the reading of {@link System#nanoTime} at which the statement was sent. */
  LockWait lockWait(long sentAt) throws InterruptedException {
    return watchedSql == null ? LockWait.UNKNOWN : LockCheck.of(session, watchedSql, sentAt);
  }

  /** Unlike a statement's own cancel, this also reaches a cursor that is fetching rows. */
  void sendCancel() throws SQLException {
    session.connection().cancelQuery();
  }
}
