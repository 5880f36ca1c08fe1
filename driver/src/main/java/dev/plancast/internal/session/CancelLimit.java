package dev.plancast.internal.session;

import dev.plancast.internal.option.Limit;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLState;

/**
 * A limit on the real time of one statement. Immutable.
 *
 * @param statement pgjdbc's, which gets the server's warnings
 * @param deadline the application's own, which comes first
 * @param watchedSql its text, to find out whether it is waiting before it is cancelled, or else
 *     null
 */
public record CancelLimit(
    Limit limit,
    double millis,
    Session session,
    Statement statement,
    Deadline deadline,
    @Nullable String watchedSql) {

  /** Keeps a deadline within what readings of {@link System#nanoTime} can be compared over. */
  private static final double MOST_NANOS = 1e18;

  /**
   * Waits for the server, for as long as the limit leaves. Work that ends just as it is cancelled
   * stands.
   *
   * @param spentNanos what the statement has waited already, as a cursor has for earlier rows
   */
  public <T> T apply(long spentNanos, SqlCall<T> work) throws SQLException {
    TimedCall call = new TimedCall(this, nanosLeft(spentNanos));
    T result = time(call, spentNanos, work);
    if (call.end() != null) {
      Durability.require(session, statement, millis);
    }
    return result;
  }

  /**
   * The same for work that the caller can still undo. It counts as cancelled once a cancel has been
   * sent, which might otherwise reach its commit.
   */
  public <T> T applyUndoably(long spentNanos, SqlCall<T> work) throws SQLException {
    if (spentNanos > 0 && nanosLeft(spentNanos) <= 0) {
      throw new CancelledException(null, limit, millis, LockWait.UNKNOWN);
    }
    TimedCall call = new TimedCall(this, nanosLeft(spentNanos));
    T result = time(call, spentNanos, work);
    LockWait lockWait = call.end();
    if (lockWait != null) {
      throw new CancelledException(null, limit, millis, lockWait);
    }
    return result;
  }

  private long nanosLeft(long spentNanos) {
    return (long) Math.min(MOST_NANOS, millis * 1e6) - spentNanos;
  }

  private <T> T time(TimedCall call, long spentNanos, SqlCall<T> work) throws SQLException {
    CancelTimer timer = session.state().cancelTimer();
    timer.start(call);
    try {
      return work.run();
    } catch (SQLException e) {
      LockWait lockWait = call.end();
      if (lockWait == null
          || !PSQLState.QUERY_CANCELED.getState().equals(e.getSQLState())
          || (spentNanos == 0 && deadline.isOver())) {
        throw e;
      }
      throw new CancelledException(e, limit, millis, lockWait).asThrown();
    } finally {
      call.end();
      timer.stop();
    }
  }
}
