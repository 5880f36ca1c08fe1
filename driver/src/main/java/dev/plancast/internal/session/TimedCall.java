package dev.plancast.internal.session;

import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.thread.Daemon;
import java.sql.SQLException;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** One wait for the server under {@code plancast.cancelMillis}. Two threads share it. */
final class TimedCall {

  /** The server ignores a cancel that comes before a statement, or between two of a batch. */
  private static final long REPEAT_MILLIS = 250;

  private final CancelLimit limit;
  private final long start = System.nanoTime();
  private final long deadline;

  /** Held while a cancel is sent, so that the connection can't go on to its next statement. */
  private final ReentrantLock lock = new ReentrantLock();

  private boolean expired;
  private boolean ended;
  private @Nullable LockWait cancelled;

  /** Takes the deadline as a reading of {@link System#nanoTime}. */
  TimedCall(CancelLimit limit, long deadline) {
    this.limit = limit;
    this.deadline = deadline;
  }

  long deadline() {
    return deadline;
  }

  /**
   * Cancels the call on a thread of its own, as that takes a connection. Only the timer calls it.
   */
  void expire() {
    if (!expired) {
      expired = true;
      Daemon.of("plancast-cancel", this::cancelUntilEnded).start();
    }
  }

  /** Returns, once no cancel can be on its way, what the server was doing if one was sent. */
  @Nullable LockWait end() {
    lock.lock();
    try {
      ended = true;
      return cancelled;
    } finally {
      lock.unlock();
    }
  }

  private void cancelUntilEnded() {
    try {
      LockWait lockWait = limit.lockWait(start);
      while (cancel(lockWait)) {
        Thread.sleep(REPEAT_MILLIS);
      }
    } catch (SQLException e) {
      Log.fault("A statement that met plancast.cancelMillis couldn't be cancelled", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean cancel(LockWait lockWait) throws SQLException {
    lock.lock();
    try {
      if (!ended) {
        cancelled = lockWait;
        limit.sendCancel();
      }
      return !ended;
    } finally {
      lock.unlock();
    }
  }
}
