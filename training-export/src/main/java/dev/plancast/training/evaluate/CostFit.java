package dev.plancast.training.evaluate;

import dev.plancast.internal.plan.Plan;
import java.util.Arrays;
import java.util.List;

/**
 * PostgreSQL's cost as a time: a straight line through the logarithms of both. This is the baseline
 * that a model has to beat. Immutable.
 */
public record CostFit(double intercept, double slope) {

  private static final int REFITS = 3;
  private static final int FEWEST = 10;

  /** Fits all the plans with a measured time, however short. */
  public static CostFit leastSquares(List<Plan> executed) {
    return leastSquares(executed, 0.01);
  }

  private static CostFit leastSquares(List<Plan> executed, double leastMillis) {
    List<Plan> timed =
        executed.stream().filter(plan -> plan.executionMillis().isPresent()).toList();
    double[] x = timed.stream().mapToDouble(CostFit::logCost).toArray();
    double[] y =
        timed.stream()
            .mapToDouble(
                plan -> Math.log(Math.max(leastMillis, plan.executionMillis().orElseThrow())))
            .toArray();
    double meanX = Arrays.stream(x).average().orElse(0);
    double meanY = Arrays.stream(y).average().orElse(0);
    double covariance = 0;
    double variance = 0;
    for (int i = 0; i < x.length; i++) {
      covariance += (x[i] - meanX) * (y[i] - meanY);
      variance += (x[i] - meanX) * (x[i] - meanX);
    }
    // One cost alone gives no slope, so time is taken to be in proportion to it.
    double slope = variance < 1e-9 ? 1 : covariance / variance;
    return new CostFit(meanY - slope * meanX, slope);
  }

  /**
   * Fits the plans with a measured time, without those that both take and are expected to take
   * under a millisecond. Q-errors count those as exact, and when they are many they tilt the line
   * away from all the others.
   */
  public static CostFit fit(List<Plan> executed) {
    CostFit fit = leastSquares(executed);
    for (int round = 0; round < REFITS; round++) {
      CostFit last = fit;
      List<Plan> counted =
          executed.stream()
              .filter(plan -> Math.max(plan.executionMillis().orElse(0), last.millis(plan)) >= 1)
              .toList();
      fit = counted.size() < FEWEST ? last : leastSquares(counted, 1);
    }
    return fit;
  }

  public double millis(Plan plan) {
    return Math.exp(intercept + slope * logCost(plan));
  }

  private static double logCost(Plan plan) {
    return Math.log(Math.max(0.01, plan.root().planned().totalCost()));
  }
}
