package dev.plancast.training.label;

import java.time.Instant;

/**
 * What labelling may use. Immutable.
 *
 * @param labels the number of new labels at which to stop early
 * @param load the share of the time for which a server has a query of ours running
 */
public record LabelLimits(Instant deadline, int labels, double load) {

  /** Returns how long a server must rest after being busy for this long. */
  double restAfter(double millis) {
    return millis * (1 / load - 1);
  }
}
