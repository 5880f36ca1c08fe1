package dev.plancast.internal.session;

import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.option.Limit;
import java.sql.BatchUpdateException;
import java.sql.SQLException;
import org.postgresql.util.PSQLException;
import org.postgresql.util.PSQLState;

/**
 * The error of a statement that met {@code plancast.cancelMillis}. Like pgjdbc's error for a query
 * timeout it is no {@code SQLTimeoutException}, on which HikariCP would close the connection.
 */
public final class CancelledException extends PSQLException {

  private static final long serialVersionUID = 1L;

  private final double limitMillis;
  private final LockWait lockWait;

  private CancelledException(SQLException cause, double limitMillis, LockWait lockWait) {
    super(
        "plancast cancelled this statement: its time met "
            + Limit.CANCEL_MILLIS.key()
            + "="
            + MessageText.plain(limitMillis)
            + (lockWait == LockWait.YES ? " while it waited for a lock." : "."),
        PSQLState.QUERY_CANCELED,
        cause);
    this.limitMillis = limitMillis;
    this.lockWait = lockWait;
  }

  /** Returns the error to throw for the server's. That of a batch keeps its type and its counts. */
  static SQLException inPlaceOf(SQLException error, double limitMillis, LockWait lockWait) {
    CancelledException cancelled = new CancelledException(error, limitMillis, lockWait);
    if (!(error instanceof BatchUpdateException batch)) {
      return cancelled;
    }
    SQLException failure =
        new BatchUpdateException(
            cancelled.getMessage(), batch.getSQLState(), 0, batch.getLargeUpdateCounts(), batch);
    failure.setNextException(cancelled);
    return failure;
  }

  public double limitMillis() {
    return limitMillis;
  }

  public LockWait lockWait() {
    return lockWait;
  }
}
