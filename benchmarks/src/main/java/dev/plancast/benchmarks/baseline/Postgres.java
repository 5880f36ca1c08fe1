package dev.plancast.benchmarks.baseline;

import dev.plancast.internal.cardinality.PlanTop;
import dev.plancast.internal.plan.Plan;
import dev.plancast.training.evaluate.CostFit;
import dev.plancast.training.fit.Example;
import java.util.List;

/** The planner's own rows, and its cost fitted to time. Immutable. */
public record Postgres(CostFit cost) implements Baseline {

  public static Postgres fit(List<Example> examples) {
    return new Postgres(CostFit.leastSquares(examples.stream().map(Example::plan).toList()));
  }

  @Override
  public double rows(Plan plan) {
    return PlanTop.result(plan.root()).planned().rows();
  }

  @Override
  public double millis(Plan plan) {
    return cost.millis(plan);
  }
}
