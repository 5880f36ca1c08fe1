package dev.plancast.internal.session;

import java.sql.SQLException;
import org.postgresql.util.PSQLState;

/** {@code plancast.cancelMillis}, as it applies to one statement. Immutable. */
public final class CancelLimit {

  /** Keeps a deadline within what readings of {@link System#nanoTime} can be compared over. */
  private static final double MOST_NANOS = 1e18;

  private final double millis;
  private final Session session;
  private final boolean checksLocks;

  /**
   * Makes a limit.
   *
   * @param checksLocks whether to find out if a statement that is cancelled was waiting for a lock
   */
  public CancelLimit(double millis, Session session, boolean checksLocks) {
    this.millis = millis;
    this.session = session;
    this.checksLocks = checksLocks;
  }

  /** Returns this limit for an EXPLAIN, from which nothing is learned. */
  CancelLimit forPlanning() {
    return new CancelLimit(millis, session, false);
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
    try {
      return work.run();
    } catch (SQLException e) {
      LockWait lockWait = call.end();
      throw lockWait != null && PSQLState.QUERY_CANCELED.getState().equals(e.getSQLState())
          ? CancelledException.inPlaceOf(e, millis, lockWait)
          : e;
    } finally {
      call.end();
      timer.stop();
    }
  }

  LockWait lockWait() throws InterruptedException {
    return checksLocks
        ? session.state().database().owned(LockCheck.class, LockCheck::new).of(session)
        : LockWait.UNKNOWN;
  }

  /** Unlike a statement's own cancel, this also reaches a cursor that is fetching rows. */
  void sendCancel() throws SQLException {
    session.connection().cancelQuery();
  }
}
