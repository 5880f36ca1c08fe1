package dev.plancast.internal.observe.learn;

import dev.plancast.internal.jvm.Backoff;
import dev.plancast.internal.jvm.BoundedCache;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * A refused statement isn't observed, so nothing would ever show that it is fast again. One that
 * learning had refused is therefore let through once after each {@link Backoff}. Threads may share
 * one.
 */
final class Retries {
  static final long FIRST_WAIT = TimeUnit.SECONDS.toNanos(10);
  private static final int ENTRY_BYTES = 200;

  private final BoundedCache<Long, Backoff> byBasis = new BoundedCache<>();

  /** Starts a wait, unless one is running. */
  synchronized void refused(long basis, long now) {
    Backoff backoff =
        Objects.requireNonNullElseGet(byBasis.get(basis), () -> new Backoff(FIRST_WAIT));
    backoff.failed(now);
    byBasis.putImportant(basis, backoff, ENTRY_BYTES);
  }

  /** Tells whether this execution is the one to let through. */
  boolean take(long basis, long now) {
    Backoff backoff = byBasis.get(basis);
    return backoff != null && backoff.tryAgain(now);
  }
}
