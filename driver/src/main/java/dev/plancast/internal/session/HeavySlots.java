package dev.plancast.internal.session;

import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** Counts a database's heavy statements, and lets waiting ones in by turn. Threads share it. */
public final class HeavySlots {

  private static final long CHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(Deadline.CHECK_MILLIS);

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition moved = lock.newCondition();
  private final Queue<Thread> waiting = new ArrayDeque<>();
  private int taken;

  /**
   * Takes a slot once fewer than {@code slots} are taken, and tells whether that was in time.
   *
   * @throws SQLException if the statement is cancelled, times out or is interrupted meanwhile
   */
  public boolean take(int slots, double waitMillis, Deadline deadline) throws SQLException {
    long start = System.nanoTime();
    Thread self = Thread.currentThread();
    lock.lock();
    try {
      waiting.add(self);
      while (taken >= slots || !self.equals(waiting.peek())) {
        deadline.check();
        double left = waitMillis * 1e6 - (double) (System.nanoTime() - start);
        if (left <= 0) {
          return false;
        }
        moved.awaitNanos((long) Math.min(left, (double) CHECK_NANOS));
      }
      taken++;
      return true;
    } catch (InterruptedException e) {
      self.interrupt();
      throw Deadline.cancellation();
    } finally {
      waiting.remove(self);
      moved.signalAll();
      lock.unlock();
    }
  }

  public void release() {
    lock.lock();
    try {
      taken--;
      moved.signalAll();
    } finally {
      lock.unlock();
    }
  }
}
