package dev.plancast.internal.session;

import dev.plancast.QueryRejectedException;
import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.option.Limit;
import dev.plancast.internal.statement.Request;
import java.sql.BatchUpdateException;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLException;
import org.postgresql.util.PSQLState;

/**
 * The error of a statement that met a limit on its real time. Like pgjdbc's error for a query
 * timeout it is no {@code SQLTimeoutException}, on which HikariCP would close the connection.
 */
public final class CancelledException extends PSQLException {

  private static final long serialVersionUID = 1L;

  private final double limitMillis;
  private final LockWait lockWait;

  CancelledException(
      @Nullable SQLException cause, Limit limit, double limitMillis, LockWait lockWait) {
    super(
        "plancast cancelled this statement: its time met "
            + limit.key()
            + "="
            + MessageText.plain(limitMillis)
            + (lockWait == LockWait.YES ? " while it waited for a lock." : "."),
        PSQLState.QUERY_CANCELED,
        cause);
    this.limitMillis = limitMillis;
    this.lockWait = lockWait;
  }

  /**
   * Finds the cancel that an error stands for: itself, that of a batch, or that of a stopped trial.
   */
  public static @Nullable CancelledException in(SQLException error) {
    Throwable inner =
        error instanceof BatchUpdateException
            ? error.getNextException()
            : error instanceof QueryRejectedException ? error.getCause() : error;
    return inner instanceof CancelledException cancelled ? cancelled : null;
  }

  /** Returns the error to throw for the server's. That of a batch keeps its type and its counts. */
  SQLException asThrown() {
    if (!(getCause() instanceof BatchUpdateException batch)) {
      return this;
    }
    SQLException failure =
        new BatchUpdateException(
            getMessage(), batch.getSQLState(), 0, batch.getLargeUpdateCounts(), batch);
    failure.setNextException(this);
    return failure;
  }

  public double limitMillis() {
    return limitMillis;
  }

  public LockWait lockWait() {
    return lockWait;
  }

  /**
   * Tells whether the time went on work. Where the server couldn't be asked, that is assumed unless
   * the request takes locks, or a pooler may have held it.
   */
  public boolean wasWorking(Request request, boolean pooled) {
    return lockWait == LockWait.UNKNOWN ? !pooled && !request.mayWrite() : lockWait == LockWait.NO;
  }
}
