package dev.plancast.internal.guard;

import dev.plancast.Estimate;
import dev.plancast.internal.explain.PlanEstimate;
import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.option.IntervalEnd;
import dev.plancast.internal.option.Limit;
import java.util.Comparator;
import java.util.Optional;

/** Writes the reason for a verdict: the estimate, the limit that it met, and the costliest step. */
final class Reasons {

  private Reasons() {}

  static String met(Limit limit, double value, IntervalEnd bound, Estimate estimate) {
    String figure =
        switch (limit.figure() == Limit.Figure.MILLIS ? bound : IntervalEnd.POINT) {
          case LOW -> "whose lower bound meets ";
          case POINT -> "which meets ";
          case HIGH -> "whose upper bound meets ";
        };
    return predicted(estimate)
        + ", "
        + figure
        + limit.key()
        + "="
        + MessageText.plain(value)
        + uncorrected(estimate)
        + costliest(estimate);
  }

  static String stopped(double limit, boolean waited, Optional<Estimate> estimate) {
    return "it was tried, and stopped at "
        + Limit.REJECT_MILLIS.key()
        + "="
        + MessageText.plain(limit)
        + (waited ? " after a wait for a lock, which isn't held against it" : "")
        + estimate.map(e -> ". It was estimated at " + e + (waited ? "" : costliest(e))).orElse("");
  }

  static String stoppedEarlier(
      String how, double millis, Limit limit, double value, Optional<Estimate> estimate) {
    return "it was "
        + how
        + " after "
        + MessageText.millis(millis)
        + " when it last ran with these values, which meets "
        + limit.key()
        + "="
        + MessageText.plain(value)
        + ". It will be let through again later"
        + estimate
            .map(
                e ->
                    ". The model's own estimate is "
                        + (e instanceof PlanEstimate figures ? figures.fromModel() : e)
                        + costliest(e))
            .orElse("");
  }

  static String predicted(Estimate estimate) {
    return "it is estimated at " + estimate;
  }

  /**
   * Gives the model's own figures beside learned ones, so that a reader can tell which to doubt.
   */
  static String uncorrected(Estimate estimate) {
    return estimate instanceof PlanEstimate figures && figures.uncorrected() != null
        ? ". That estimate rests on earlier runs: the model's own is " + figures.fromModel()
        : "";
  }

  static String costliest(Estimate estimate) {
    String cause = estimate.cause().map(text -> ". The cause is " + text).orElse("");
    return cause
        + estimate.nodes().stream()
            .max(Comparator.comparingDouble(Estimate.Node::millis))
            .map(Reasons::describe)
            .orElse("");
  }

  private static String describe(Estimate.Node node) {
    String target = node.relation().isEmpty() ? "" : " on " + node.relation();
    return ". The costliest step is "
        + node.type()
        + target
        + ", at "
        + MessageText.cost(node.millis(), node.rows());
  }
}
