package dev.plancast.internal.model;

import dev.plancast.internal.thread.Daemon;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Counts the holders of a resource, and ends it once it has had none for a while. The count starts
 * at one. Threads may share one.
 */
final class ReferenceCount {

  private final long graceNanos;
  private final Runnable end;
  private int count = 1;
  private long lastRelease;
  private boolean waiting;
  private boolean ended;

  ReferenceCount(Duration grace, Runnable end) {
    this.graceNanos = grace.toNanos();
    this.end = end;
  }

  /** Adds a holder, and tells whether the resource is still there. */
  synchronized boolean hold() {
    count++;
    return !ended;
  }

  synchronized void release() {
    if (--count == 0 && !ended) {
      lastRelease = System.nanoTime();
      if (!waiting) {
        waiting = true;
        Daemon.of("plancast-model-unload", this::endIfUnused).start();
      }
    }
  }

  private void endIfUnused() {
    if (staysUnused()) {
      end.run();
    }
  }

  private synchronized boolean staysUnused() {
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
