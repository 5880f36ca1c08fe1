package dev.plancast.internal.session;

import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.thread.Daemon;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** One wait for the server under a {@link CancelLimit}. Two threads share it. */
final class TimedCall {

  /**
   * The server is asked whether the statement is waiting at these shares of its time. Asking early
   * keeps the cancel punctual, and notices a wait that has used up most of the time and then ended.
   */
  private static final double FIRST_LOOK = 0.5;

  private static final double LAST_LOOK = 0.9;

  /**
   * The server ignores a cancel that comes before a statement, or between two of a batch. So it is
   * repeated, less and less often.
   */
  private static final long FIRST_REPEAT = TimeUnit.MILLISECONDS.toNanos(25);

  private static final long LONGEST_REPEAT = TimeUnit.MILLISECONDS.toNanos(250);

  private final CancelLimit limit;
  private final long start = System.nanoTime();
  private final long nanos;

  /** Held while a cancel is sent, so that the connection can't go on to its next statement. */
  private final ReentrantLock lock = new ReentrantLock();

  private boolean watched;
  private boolean ended;
  private @Nullable Condition ending;
  private @Nullable LockWait cancelled;

  /** Takes the time that the call may last from now. */
  TimedCall(CancelLimit limit, long nanos) {
    this.limit = limit;
    this.nanos = nanos;
  }

  /**
   * Returns the reading of {@link System#nanoTime} from which the call needs a thread to watch it.
   */
  long due() {
    return at(limit.watchedSql() == null ? 1 : FIRST_LOOK);
  }

  /**
   * Watches the call on a thread of its own, as that takes connections. Only the timer calls it.
   */
  void watch() {
    if (!watched) {
      watched = true;
      Daemon.of("plancast-cancel", this::cancelInTime).start();
    }
  }

  /** Returns, once no cancel can be on its way, what the server was doing if one was sent. */
  @Nullable LockWait end() {
    lock.lock();
    try {
      ended = true;
      if (ending != null) {
        ending.signal();
      }
      return cancelled;
    } finally {
      lock.unlock();
    }
  }

  private void cancelInTime() {
    try {
      LockWait lockWait = look();
      long next = at(1);
      for (long pause = FIRST_REPEAT;
          runsUntil(next);
          pause = Math.min(LONGEST_REPEAT, 2 * pause)) {
        cancel(lockWait);
        next = System.nanoTime() + pause;
      }
    } catch (SQLException e) {
      Log.fault("A statement that met " + limit.limit().key() + " couldn't be cancelled", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Only the first look may put the cancel off. */
  private LockWait look() throws InterruptedException {
    String sql = limit.watchedSql();
    if (sql == null) {
      return LockWait.UNKNOWN;
    }
    LockWait first = LockCheck.of(limit.session(), sql, start);
    if (first == LockWait.YES || !runsUntil(at(LAST_LOOK)) || System.nanoTime() - at(1) >= 0) {
      return first;
    }
    LockWait last = LockCheck.of(limit.session(), sql, start, at(1) - System.nanoTime());
    return last == LockWait.UNKNOWN ? first : last;
  }

  /**
   * Waits until a reading of {@link System#nanoTime}, and tells whether the call is still running.
   */
  private boolean runsUntil(long time) throws InterruptedException {
    lock.lock();
    try {
      ending = ending == null ? lock.newCondition() : ending;
      while (!ended && time - System.nanoTime() > 0) {
        ending.awaitNanos(time - System.nanoTime());
      }
      return !ended;
    } finally {
      lock.unlock();
    }
  }

  /** Unlike a statement's own cancel, this also reaches a cursor that is fetching rows. */
  private void cancel(LockWait lockWait) throws SQLException {
    lock.lock();
    try {
      if (!ended) {
        cancelled = lockWait;
        limit.session().connection().cancelQuery();
      }
    } finally {
      lock.unlock();
    }
  }

  private long at(double share) {
    return start + (long) (share * nanos);
  }
}
