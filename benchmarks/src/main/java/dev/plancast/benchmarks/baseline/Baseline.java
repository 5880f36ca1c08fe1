package dev.plancast.benchmarks.baseline;

import dev.plancast.internal.plan.Plan;

/**
 * Another way to estimate, fitted on the same labels. None reads what execution added to a plan.
 */
public interface Baseline {

  /** Returns the rows that the statement returns, or changes. */
  double rows(Plan plan);

  double millis(Plan plan);
}
