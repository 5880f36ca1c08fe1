package dev.plancast.benchmarks.data;

import dev.plancast.internal.cardinality.PlanTop;
import dev.plancast.internal.plan.Plan;

/**
 * A query, and the executed plan of its fastest run, or its plain plan if it timed out. Immutable.
 */
public record Measured(String sql, Plan plan) {

  public double rows() {
    return PlanTop.result(plan.root()).actual().orElseThrow().rows();
  }

  public boolean finished() {
    return plan.executionMillis().isPresent();
  }

  /** Returns the time, which is infinite for a query that timed out. */
  public double millis() {
    return plan.executionMillis().orElse(Double.POSITIVE_INFINITY);
  }
}
