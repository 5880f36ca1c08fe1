package dev.plancast.internal.inference;

import dev.plancast.internal.cardinality.Flow;
import dev.plancast.internal.cardinality.RowEstimator;
import dev.plancast.internal.file.Calibration;
import dev.plancast.internal.plan.Plan;
import java.util.List;

/** Repeats the planner's rows, and turns its cost into time at a fixed rate. */
public enum PlannerScorer implements Scorer {
  INSTANCE;

  /** A row costs the planner 0.01, and a current server about a tenth of a microsecond. */
  private static final double MILLIS_PER_COST = 0.01;

  /** Nothing was measured, so the interval is simply wide: ten times either way. */
  private static final Calibration UNMEASURED = new Calibration(-Math.log(10), Math.log(10));

  @Override
  public List<Prediction> scoreAll(List<Plan> plans) {
    return plans.stream().map(PlannerScorer::predict).toList();
  }

  /** Returns the factor that turns the {@link #cost} of a plan's nodes into milliseconds. */
  static double rate(Flow root) {
    return rate(root, MILLIS_PER_COST * root.cost());
  }

  /** Returns the factor that makes the {@link #cost} of a plan's nodes add up to a time. */
  static double rate(Flow root, double millis) {
    return millis / sum(root);
  }

  /** Returns a node's own cost over all of its loops, which is above zero. */
  static double cost(Flow flow) {
    return 1e-6 + flow.ownCost() * flow.loops() * flow.demand();
  }

  private static Prediction predict(Plan plan) {
    Flow root = RowEstimator.PLANNER.estimate(plan);
    Predictions predictions = new Predictions(plan);
    add(root, 0, rate(root), predictions);
    return predictions.finish(Prediction.Basis.PLANNER, UNMEASURED, 1);
  }

  private static void add(Flow flow, int depth, double rate, Predictions predictions) {
    predictions.add(flow, depth, flow.rows(), rate * cost(flow));
    flow.children().forEach(child -> add(child, depth + 1, rate, predictions));
  }

  private static double sum(Flow flow) {
    return cost(flow) + flow.children().stream().mapToDouble(PlannerScorer::sum).sum();
  }
}
