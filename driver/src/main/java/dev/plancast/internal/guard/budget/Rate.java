package dev.plancast.internal.guard.budget;

/**
 * The database time that one key may use. Immutable.
 *
 * @param burstMillis the most that it can save up
 */
record Rate(double millisPerSecond, double burstMillis) {
  /** Stands for a key that is exempt. */
  static final Rate OFF = new Rate(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  private static final double LEASE_SECONDS = 0.1;
  private static final double LEASE_SHARE_OF_BURST = 0.05;

  /** Returns how much one JVM takes from the store ahead of its use, and so keeps from others. */
  double leaseMillis() {
    return Math.min(millisPerSecond * LEASE_SECONDS, burstMillis * LEASE_SHARE_OF_BURST);
  }
}
