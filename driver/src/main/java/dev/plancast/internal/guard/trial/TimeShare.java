package dev.plancast.internal.guard.trial;

/**
 * Spaces trials out, so that those which fail use only a share of one connection's time. For one
 * thread at a time.
 */
final class TimeShare {

  static final double SHARE = 0.1;

  /** Keeps a time within what readings of {@link System#nanoTime} can be compared over. */
  private static final double MOST_NANOS = 1e18;

  private boolean charged;
  private long freeAt;

  boolean isFree(long now) {
    return !charged || now - freeAt >= 0;
  }

  /** Charges for a trial that may use all of its limit. */
  void charge(double limitMillis, long now) {
    charged = true;
    freeAt = now + (long) Math.min(MOST_NANOS, limitMillis * 1e6 / SHARE);
  }

  /** Takes back the charge of a trial that wasn't stopped, whose work was the application's own. */
  void refund() {
    charged = false;
  }
}
