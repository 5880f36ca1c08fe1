package dev.plancast.training.evaluate;

import dev.plancast.internal.cardinality.PlanTop;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import java.util.OptionalDouble;

/**
 * An estimate beside the truth. Immutable.
 *
 * @param name the statement, or the plan's place in its file
 * @param plan the executed plan, or the plain plan of a query that timed out
 */
public record Trial(
    String name, EstimateFigures forecast, Plan plan, OptionalDouble timeoutMillis) {

  /** Returns the same truth beside another model's estimate. */
  public Trial with(EstimateFigures other) {
    return new Trial(name, other, plan, timeoutMillis);
  }

  public boolean finished() {
    return timeoutMillis.isEmpty();
  }

  /** Returns the true time, or for a query that timed out a lower bound on it. */
  public double millis() {
    return timeoutMillis.orElseGet(() -> plan.executionMillis().orElseThrow());
  }

  /** Returns the rows that a finished statement returned or changed. */
  public double rows() {
    return PlanTop.result(plan.root()).actual().map(PlanNode.Actual::rows).orElse(0.0);
  }

  public boolean isParallel() {
    return plan.nodes().stream().anyMatch(node -> node.parallelism().workers() > 0);
  }
}
