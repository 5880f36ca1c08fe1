package dev.plancast.internal.inference;

import dev.plancast.internal.file.Calibration;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.walk.PlanWalker;
import dev.plancast.internal.work.NodeWork;
import dev.plancast.internal.work.WorkEstimate;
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
  static double rate(NodeWork root) {
    return rate(root, MILLIS_PER_COST * root.rows().cost());
  }

  /** Returns the factor that makes the {@link #cost} of a plan's nodes add up to a time. */
  static double rate(NodeWork root, double millis) {
    return millis / root.nodes().stream().mapToDouble(PlannerScorer::cost).sum();
  }

  /** Returns a node's own cost over all of its loops, which is above zero. */
  static double cost(NodeWork work) {
    return 1e-6 + work.rows().ownCost() * work.wholeRuns();
  }

  private static Prediction predict(Plan plan) {
    WorkEstimate work = PlanWalker.PLANNER.work(plan);
    PredictionBuilder predictions = new PredictionBuilder(plan, work);
    add(work.expected(), 0, rate(work.expected()), predictions);
    return predictions.build(Prediction.Basis.PLANNER, UNMEASURED, 1);
  }

  private static void add(NodeWork work, int depth, double rate, PredictionBuilder predictions) {
    predictions.add(work, depth, work.rows().rows(), rate * cost(work));
    work.children().forEach(child -> add(child, depth + 1, rate, predictions));
  }
}
