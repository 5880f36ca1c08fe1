package dev.plancast.internal.session;

import dev.plancast.internal.jvm.Timers;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Keeps an object from the garbage collector until some time after the last renewal. */
final class Retention {
  private static final ScheduledExecutorService TIMER = Timers.named("plancast-retention");

  private final Object kept;
  private final long nanos;
  private final AtomicBoolean scheduled = new AtomicBoolean();
  private volatile long renewed;

  Retention(Object kept, Duration time) {
    this.kept = kept;
    this.nanos = time.toNanos();
  }

  /** Any thread may call this, as often as a pool takes a connection back. */
  void renew() {
    renewed = System.nanoTime();
    if (!scheduled.get()) {
      keepForTheRest();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task only has to be in the timer's queue.
  private void keepForTheRest() {
    long left = nanos - (System.nanoTime() - renewed);
    if (left > 0 && scheduled.compareAndSet(false, true)) {
      TIMER.schedule(this::expire, left, TimeUnit.NANOSECONDS);
    }
  }

  private void expire() {
    try {
      scheduled.set(false);
      keepForTheRest();
    } finally {
      Reference.reachabilityFence(kept);
    }
  }
}
