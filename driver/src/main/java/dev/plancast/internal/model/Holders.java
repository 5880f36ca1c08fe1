package dev.plancast.internal.model;

import dev.plancast.internal.thread.Daemon;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Counts those who need something, and ends it once nobody has for a while. Its maker is the first
 * holder. Threads may share one.
 */
final class Holders {

  private final long graceNanos;
  private final Runnable end;
  private int count = 1;
  private long lastRelease;
  private boolean waiting;
  private boolean ended;

  Holders(Duration grace, Runnable end) {
    this.graceNanos = grace.toNanos();
    this.end = end;
  }

  /** Adds a holder, and tells whether that came in time. */
  synchronized boolean hold() {
    count++;
    return !ended;
  }

  synchronized void release() {
    if (--count == 0 && !ended) {
      lastRelease = System.nanoTime();
      if (!waiting) {
        waiting = true;
        Daemon.of("plancast-model-unload", this::endIfUnwanted).start();
      }
    }
  }

  private void endIfUnwanted() {
    if (outlastsGrace()) {
      end.run();
    }
  }

  private synchronized boolean outlastsGrace() {
    try {
      while (count == 0 && !ended) {
        long left = graceNanos - (System.nanoTime() - lastRelease);
        TimeUnit.NANOSECONDS.timedWait(this, left);
        ended = left <= 0;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    waiting = false;
    return ended;
  }
}
