package dev.plancast.benchmarks.baseline;

import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.training.fit.Example;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A linear correction of twelve weights to the logarithm of each of PostgreSQL's figures. */
public final class Ridge implements Baseline {

  private static final int WEIGHTS = 12;
  private static final double PENALTY = 1;

  private final Postgres postgres;
  private final double[] rowWeights;
  private final double[] timeWeights;

  private Ridge(List<Example> examples) {
    Postgres planner = Postgres.fit(examples);
    postgres = planner;
    rowWeights = solve(examples, Target.ROWS, plan -> log(planner.rows(plan)));
    timeWeights = solve(examples, Target.TIME, plan -> Math.log(planner.millis(plan)));
  }

  public static Ridge fit(List<Example> examples) {
    return new Ridge(examples);
  }

  @Override
  public double rows(Plan plan) {
    return Target.ROWS.estimate(plan, log(postgres.rows(plan)) + correction(rowWeights, plan));
  }

  @Override
  public double millis(Plan plan) {
    return Target.TIME.estimate(
        plan, Math.log(postgres.millis(plan)) + correction(timeWeights, plan));
  }

  private static double correction(double[] weights, Plan plan) {
    double[] features = features(plan);
    double sum = 0;
    for (int i = 0; i < WEIGHTS; i++) {
      sum += weights[i] * features[i];
    }
    return sum;
  }

  private static double[] features(Plan plan) {
    List<PlanNode> nodes = Nodes.of(plan.root());
    List<PlanNode> scans = nodes.stream().filter(Nodes::isScan).toList();
    DoubleSummaryStatistics scanned =
        scans.stream().mapToDouble(scan -> log(scan.planned().rows())).summaryStatistics();
    return new double[] {
      1,
      log(plan.root().planned().rows()),
      log(plan.root().planned().totalCost()),
      log(nodes.stream().mapToDouble(node -> node.planned().rows()).sum()),
      scanned.getAverage(),
      Math.max(0, scanned.getMax()),
      scans.size(),
      scans.stream().mapToInt(scan -> scan.conditions().filter().conjuncts().size()).sum(),
      count(nodes, Operation.SEQ_SCAN),
      count(nodes, Operation.NESTED_LOOP),
      count(nodes, Operation.HASH_JOIN),
      count(nodes, Operation.GATHER) + count(nodes, Operation.GATHER_MERGE)
    };
  }

  private static double count(List<PlanNode> nodes, Operation operation) {
    return (double) nodes.stream().filter(node -> node.operation() == operation).count();
  }

  private static double log(double figure) {
    return Math.log(Math.max(1, figure));
  }

  /** Solves the normal equations. The penalty makes them positive definite, so no pivot is zero. */
  private static double[] solve(
      List<Example> examples, Target target, ToDoubleFunction<Plan> base) {
    double[][] system = new double[WEIGHTS][WEIGHTS + 1];
    for (int i = 0; i < WEIGHTS; i++) {
      system[i][i] = PENALTY;
    }
    for (Example example : target.usable(examples)) {
      double[] x = features(example.plan());
      double y = target.log(example) - base.applyAsDouble(example.plan());
      for (int i = 0; i < WEIGHTS; i++) {
        for (int j = 0; j <= WEIGHTS; j++) {
          system[i][j] += x[i] * (j < WEIGHTS ? x[j] : y);
        }
      }
    }
    for (int pivot = 0; pivot < WEIGHTS; pivot++) {
      for (int i = 0; i < WEIGHTS; i++) {
        double factor = i == pivot ? 0 : system[i][pivot] / system[pivot][pivot];
        for (int j = 0; j <= WEIGHTS; j++) {
          system[i][j] -= factor * system[pivot][j];
        }
      }
    }
    return IntStream.range(0, WEIGHTS)
        .mapToDouble(i -> system[i][WEIGHTS] / system[i][i])
        .toArray();
  }
}
