package dev.plancast.internal.observe.learn;

import dev.plancast.internal.explain.PlanEstimate;
import dev.plancast.internal.jvm.Digest;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;

/**
 * What the planner and the model expected of a run. Immutable.
 *
 * @param shape a digest of the plan's nodes, tables and indexes
 */
record PlanSummary(long shape, double cost, double millis, double rows, boolean generic) {

  /** The planner's cost moves by less than this from one ANALYZE to the next. */
  private static final double SAME_COST = 1.5;

  /** A run corrects other values only if those are expected to cost within this factor. */
  private static final double SIMILAR_COST = 3;

  static PlanSummary of(Plan plan, PlanEstimate model) {
    return new PlanSummary(
        shape(plan.jit().name().hashCode(), plan.root()),
        1 + model.plannerCost(),
        model.millis(),
        Math.max(1, model.rows()),
        plan.generic());
  }

  /** Tells whether the same values would do the same work under both plans. */
  boolean isSameAs(PlanSummary other) {
    return shape == other.shape && isWithin(SAME_COST, cost, other.cost);
  }

  /** Tells whether different values can be expected to do comparable work under both plans. */
  boolean isSimilarTo(PlanSummary other) {
    return shape == other.shape
        && isWithin(SIMILAR_COST, cost, other.cost)
        && isWithin(SIMILAR_COST, millis, other.millis);
  }

  private static boolean isWithin(double factor, double one, double other) {
    return one <= factor * other && other <= factor * one;
  }

  private static long shape(long digest, PlanNode node) {
    long own = Digest.of(digest, node.type().hashCode());
    own = Digest.of(own, node.target().relation().hashCode());
    own = Digest.of(own, node.target().index().hashCode());
    for (PlanNode child : node.children()) {
      own = shape(own, child);
    }
    return Digest.of(own, node.children().size());
  }
}
