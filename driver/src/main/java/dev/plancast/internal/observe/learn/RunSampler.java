package dev.plancast.internal.observe.learn;

import java.util.concurrent.TimeUnit;

/**
 * Picks runs at a steady rate, after a first burst. Times are readings of {@link System#nanoTime}.
 * Threads may share one: a lost update only picks one run more.
 */
final class RunSampler {

  private static final int BURST = 500;

  private final long gap;
  private volatile long next;

  RunSampler(int runsPerSecond, long now) {
    this.gap = TimeUnit.SECONDS.toNanos(1) / runsPerSecond;
    this.next = now - BURST * gap;
  }

  boolean picks(long now) {
    long overdue = now - next;
    if (overdue >= 0) {
      next = now - Math.min(overdue, BURST * gap) + gap;
    }
    return overdue >= 0;
  }
}
