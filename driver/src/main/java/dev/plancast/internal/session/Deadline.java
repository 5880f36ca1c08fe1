package dev.plancast.internal.session;

import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.postgresql.jdbc.PgStatement;
import org.postgresql.util.PSQLException;
import org.postgresql.util.PSQLState;

/**
 * Applies one statement's timeout and its cancellation to all that is done for it: planning,
 * waiting and running. Any thread may cancel.
 */
public final class Deadline {

  /** A timer that fired before its statement reached the server would cancel nothing. */
  private static final long MIN_TIMEOUT_MILLIS = 100;

  /** How soon a waiter notices a cancel or its timeout. */
  static final long CHECK_MILLIS = 10;

  private final Statement statement;
  private final long start = System.nanoTime();
  private volatile boolean cancelled;
  private volatile @Nullable Statement running;
  private boolean timeWasSpent;
  private double lookAfterMillis;
  private @Nullable CancelLimit planningLimit;

  public Deadline(Statement statement) {
    this.statement = statement;
  }

  /** Applies a limit to each statement of plancast's own, as an EXPLAIN waits for locks too. */
  public void limitPlanning(CancelLimit limit) {
    planningLimit = limit;
  }

  /**
   * Asks for a {@link WaitWatch} after so many milliseconds of the statement's run, or with 0 for
   * none.
   */
  public void lookAfter(double millis) {
    lookAfterMillis = millis;
  }

  public double lookAfterMillis() {
    return lookAfterMillis;
  }

  /** Returns the reading of {@link System#nanoTime} at which the statement began. */
  public long start() {
    return start;
  }

  public double elapsedMillis() {
    return (System.nanoTime() - start) / 1e6;
  }

  /** Stops what is being done on the statement's behalf, and all that was to follow. */
  public void cancel() throws SQLException {
    cancelled = true;
    Statement current = running;
    if (current != null) {
      current.cancel();
    }
  }

  /** Throws what pgjdbc would if the statement has been cancelled or is out of time. */
  void check() throws SQLException {
    remainingMillis();
  }

  /** Tells whether the application has cancelled the statement, or its own timeout has come. */
  boolean isOver() throws SQLException {
    long timeout =
        statement.isClosed() ? 0 : statement.unwrap(PgStatement.class).getQueryTimeoutMs();
    return cancelled || (timeout > 0 && elapsedMillis() >= timeout);
  }

  /** Waits for a latch for so long at most, and throws if the statement is cancelled meanwhile. */
  public void await(CountDownLatch latch, double mostMillis) throws SQLException {
    double until = elapsedMillis() + mostMillis;
    try {
      while (!latch.await(CHECK_MILLIS, TimeUnit.MILLISECONDS) && elapsedMillis() < until) {
        check();
      }
      check();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw cancellation();
    }
  }

  /** Runs a query of plancast's own in the time that is left. */
  <T> T cover(Statement helper, SqlCall<T> work) throws SQLException {
    CancelLimit limit = planningLimit;
    return coverWithoutLimit(helper, limit == null ? work : () -> limit.apply(0, work));
  }

  /** The same for a commit, which only the application may cancel. */
  <T> T coverWithoutLimit(Statement helper, SqlCall<T> work) throws SQLException {
    running = helper;
    try {
      helper.unwrap(PgStatement.class).setQueryTimeoutMs(remainingMillis());
      return work.run();
    } finally {
      running = null;
    }
  }

  /**
   * Returns the real statement's work, cut to the time that is left.
   *
   * @throws SQLException if none is, or if the statement has been cancelled
   */
  public <T> SqlCall<T> shorten(SqlCall<T> work) throws SQLException {
    long remaining = timeWasSpent || cancelled ? remainingMillis() : 0;
    if (remaining == 0) {
      return work;
    }
    PgStatement real = statement.unwrap(PgStatement.class);
    long whole = real.getQueryTimeoutMs();
    return () -> {
      real.setQueryTimeoutMs(remaining);
      try {
        return work.run();
      } finally {
        if (!real.isClosed()) {
          real.setQueryTimeoutMs(whole);
        }
      }
    };
  }

  /** Returns 0 where there is no timeout, as JDBC does. */
  private long remainingMillis() throws SQLException {
    timeWasSpent = true;
    if (cancelled) {
      throw cancellation();
    }
    long timeout = statement.unwrap(PgStatement.class).getQueryTimeoutMs();
    if (timeout == 0) {
      return 0;
    }
    long remaining = timeout - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
    if (remaining <= 0) {
      throw cancellation();
    }
    return Math.max(remaining, Math.min(timeout, MIN_TIMEOUT_MILLIS));
  }

  /** Makes the error that the server sends for a cancel, and so for pgjdbc's timeout too. */
  static SQLException cancellation() {
    return new PSQLException(
        "ERROR: canceling statement due to user request", PSQLState.QUERY_CANCELED);
  }
}
