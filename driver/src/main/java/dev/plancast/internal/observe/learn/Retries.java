package dev.plancast.internal.observe.learn;

import dev.plancast.internal.jvm.BoundedCache;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A refused statement isn't observed, so nothing would ever show that it is fast again. One that
 * learning had refused is therefore let through once after a wait, which doubles each time that it
 * is refused again. Times are readings of {@link System#nanoTime}. Threads may share one.
 */
final class Retries {

  static final long FIRST_WAIT = TimeUnit.SECONDS.toNanos(10);
  static final long LONGEST_WAIT = TimeUnit.MINUTES.toNanos(10);

  private static final int ENTRY_BYTES = 128;

  private final BoundedCache<Long, Retry> byBasis = new BoundedCache<>(512 << 10);

  /** Starts a wait, unless one is running. */
  void refused(long basis, long now) {
    Retry earlier = byBasis.get(basis);
    if (earlier == null || earlier.taken.get()) {
      boolean again = earlier != null && now - earlier.due < 2 * LONGEST_WAIT;
      long delay =
          earlier != null && again ? Math.min(LONGEST_WAIT, 2 * earlier.delay) : FIRST_WAIT;
      byBasis.put(basis, new Retry(delay, now + delay, new AtomicBoolean()), ENTRY_BYTES);
    }
  }

  /** Tells whether this execution is the one to let through. Of many at once, only one is. */
  boolean take(long basis, long now) {
    Retry retry = byBasis.get(basis);
    return retry != null && now - retry.due >= 0 && retry.taken.compareAndSet(false, true);
  }

  private record Retry(long delay, long due, AtomicBoolean taken) {}
}
