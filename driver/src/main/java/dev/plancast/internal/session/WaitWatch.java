package dev.plancast.internal.session;

import dev.plancast.internal.jvm.Timers;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** One look at a running statement, to tell slow work from a long wait. Threads may share one. */
public final class WaitWatch {
  private static final ScheduledExecutorService TIMER = Timers.named("plancast-waits");

  private final Future<?> look;
  private volatile LockWait seen = LockWait.UNKNOWN;

  /** Looks after so many milliseconds at a statement that is about to be sent. */
  public WaitWatch(Session session, String sql, double millis) {
    long sentAt = System.nanoTime();
    this.look =
        TIMER.schedule(
            () -> seen = LockCheck.of(session, sql, sentAt),
            (long) (millis * 1e6),
            TimeUnit.NANOSECONDS);
  }

  /** Takes note that the statement has ended, and returns what was seen of it. */
  public LockWait end() {
    look.cancel(false);
    return seen;
  }
}
