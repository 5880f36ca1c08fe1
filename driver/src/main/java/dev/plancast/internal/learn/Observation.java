package dev.plancast.internal.learn;

import dev.plancast.internal.report.Measured;

/**
 * One run. Its start and end are readings of {@link System#nanoTime}. Immutable.
 *
 * @param allRows whether the rows are the whole count, and not just a lower bound
 */
record Observation(Reading reading, double rows, boolean allRows, long start, long end) {

  static Observation of(Reading reading, Measured outcome, long end) {
    long start = end - (long) (outcome.millis() * 1e6);
    return new Observation(reading, (double) outcome.rows(), outcome.complete(), start, end);
  }

  Observation asLowerBound() {
    return new Observation(Reading.atLeast(reading.low()), rows, false, start, end);
  }

  /** Tells whether both runs may have waited for the same thing. */
  boolean overlaps(Observation other) {
    long shared = Math.min(0, other.end - end) + end - start - Math.max(0, other.start - start);
    return shared > (end - start) / 10;
  }
}
