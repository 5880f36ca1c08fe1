package dev.plancast.internal.session;

import dev.plancast.internal.jvm.Timers;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Calls back when a connection's statement has run for too long. A timer task for each statement
 * would slow a key lookup noticeably. So a connection has one pending check, which finds whatever
 * statement is running by then and moves on to its deadline. Threads may share one.
 */
final class CancelTimer {

  /** A check never waits longer, so that the thread ends soon after the last statement. */
  private static final long LONGEST_WAIT = TimeUnit.SECONDS.toNanos(5);

  private static final ScheduledExecutorService CHECKS = Timers.named("plancast-timer");

  private volatile @Nullable TimedCall running;
  private volatile @Nullable Check pending;

  /** Starts to time a call, which is {@linkplain TimedCall#watch watched} once it is due. */
  void start(TimedCall call) {
    running = call;
    Check check = pending;
    if (check == null || call.due() - check.due < 0) {
      schedule(call);
    }
  }

  void stop() {
    running = null;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A check has no result, and is never withdrawn.
  private synchronized void schedule(TimedCall call) {
    long now = System.nanoTime();
    long wait = Math.min(LONGEST_WAIT, call.due() - now);
    Check check = pending;
    if (check == null || now + wait - check.due < 0) {
      Check sooner = new Check(now + wait);
      pending = sooner;
      CHECKS.schedule(() -> check(sooner), wait, TimeUnit.NANOSECONDS);
    }
  }

  private synchronized void check(Check check) {
    if (!check.equals(pending)) {
      return;
    }
    // This comes before the read, so that a call which starts meanwhile schedules its own check.
    pending = null;
    TimedCall call = running;
    if (call != null && System.nanoTime() - call.due() >= 0) {
      call.watch();
    } else if (call != null) {
      schedule(call);
    }
  }

  /** A check of the running statement, due at a reading of {@link System#nanoTime}. */
  private record Check(long due) {}
}
