package dev.plancast.benchmarks.baseline;

import dev.plancast.benchmarks.data.Measured;
import dev.plancast.internal.cardinality.PlanTop;
import dev.plancast.internal.plan.Plan;
import dev.plancast.training.evaluate.CostFit;
import dev.plancast.training.evaluate.QError;
import dev.plancast.training.fit.Example;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The planner's own rows, and its cost fitted to time. Immutable. */
public record Postgres(CostFit cost) implements Baseline {

  public static Postgres fit(List<Example> examples) {
    return new Postgres(CostFit.leastSquares(examples.stream().map(Example::plan).toList()));
  }

  /**
   * Fits cost to the very times that it will be judged on, with and without the queries under 1 ms,
   * and takes the better fit. No user could do better with a line through the planner's cost.
   */
  public static Postgres inHindsight(List<Measured> queries) {
    List<Measured> finished = queries.stream().filter(Measured::finished).toList();
    return Stream.of(finished, finished.stream().filter(query -> query.millis() >= 1).toList())
        .map(some -> new Postgres(CostFit.leastSquares(some.stream().map(Measured::plan).toList())))
        .min(Comparator.comparingDouble(fit -> fit.logError(finished)))
        .orElseThrow();
  }

  private double logError(List<Measured> queries) {
    return queries.stream()
        .mapToDouble(query -> Math.log(QError.of(millis(query.plan()), query.millis())))
        .sum();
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
