package dev.plancast.internal.learn;

/**
 * What one run shows of the server's execution time, in milliseconds. Immutable.
 *
 * @param high infinite for a run that didn't finish
 */
record Reading(double low, double likely, double high) {

  static Reading atLeast(double millis) {
    return new Reading(millis, millis, Double.POSITIVE_INFINITY);
  }

  boolean isFinished() {
    return Double.isFinite(high);
  }

  /** Tells whether the bounds are close enough to make a measurement. */
  boolean isSharp() {
    return high <= 2 * low;
  }

  /** Returns the time. Bounds that are far apart only correct a guess that lies outside them. */
  double resolve(double guess) {
    return isSharp() || guess < low || guess > high ? likely : guess;
  }
}
