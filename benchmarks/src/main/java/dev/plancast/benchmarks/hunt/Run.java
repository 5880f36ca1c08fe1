package dev.plancast.benchmarks.hunt;

import dev.plancast.benchmarks.data.Measured;
import dev.plancast.internal.plan.PlanParser;

/**
 * A statement, and what running it showed. Immutable. What is not known is empty.
 *
 * @param plan the executed plan of its fastest run, or its plain plan if it timed out
 * @param profile an executed plan with each node's time, which is taken only where it is needed
 * @param error why the server refused it
 */
record Run(
    String sql, boolean writes, String plan, String profile, long timeoutMillis, String error) {

  static Run pending(String sql, boolean writes) {
    return new Run(sql, writes, "", "", 0, "");
  }

  boolean isPending() {
    return plan.isEmpty() && error.isEmpty();
  }

  Measured measured() {
    return new Measured(sql, PlanParser.parse(plan));
  }
}
