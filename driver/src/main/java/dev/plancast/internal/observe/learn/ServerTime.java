package dev.plancast.internal.observe.learn;

/**
 * What one run shows of the server's execution time, in milliseconds. The driver also sees
 * planning, round trips and the transfer of rows, so it can only bracket that time. Immutable.
 *
 * @param high infinite for a run that didn't finish
 */
record ServerTime(double low, double likely, double high) {

  /** Bounds within this factor of each other are as precise as a good estimate. */
  private static final double WIDEST_MEASUREMENT = 2;

  static ServerTime atLeast(double millis) {
    return new ServerTime(millis, millis, Double.POSITIVE_INFINITY);
  }

  boolean isFinished() {
    return Double.isFinite(high);
  }

  /** Tells whether the bounds are close enough to be a measurement. */
  private boolean isMeasured() {
    return high <= WIDEST_MEASUREMENT * low;
  }

  /**
   * Returns the time. Bounds that are far apart only correct an estimate that lies outside them.
   */
  double given(double estimate) {
    return isMeasured() || estimate < low || estimate > high ? likely : estimate;
  }
}
