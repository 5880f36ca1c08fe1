package dev.plancast.training.fit;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.cardinality.PlanTop;
import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.feature.EncodedPlan;
import dev.plancast.internal.feature.EncodedPlan.Step;
import dev.plancast.internal.feature.Prices;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Actual;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * An encoded plan, with those of its measurements that can be trusted. It keeps none of the sampled
 * rows behind its figures, because training holds thousands. Immutable.
 */
record TrainingExample(List<EncodedNode> nodes, List<Rows> rows, List<Time> times) {

  /** How much all of a plan's inner nodes weigh together, where its result weighs 1. */
  private static final float INNER_WEIGHT = 1;

  /** A node's true rows, for one loop of one process. */
  record Rows(Node node, float log, float weight) {}

  /** What the network's factors for a node apply to, as in its {@link Step}. */
  record Node(
      EncodedNode encoded,
      Prices.Subject work,
      float[] amounts,
      float logRows,
      boolean correctable) {

    static Node of(Step step) {
      return new Node(
          step.encoded(),
          Prices.Subject.of(step.work()),
          step.amounts(),
          step.logRows(),
          step.correctable());
    }

    static List<Node> of(List<Step> steps) {
      return steps.stream().map(Node::of).toList();
    }
  }

  /** The true time of a sub-plan, top node first, or if it was stopped a lower bound. */
  record Time(List<Node> nodes, double millis, boolean stopped, float weight) {}

  static TrainingExample of(Example example, EncodedPlan plan) {
    Set<PlanNode> trusted = CompleteCounts.of(plan.steps().get(0).rows());
    Set<PlanNode> reported = Collections.newSetFromMap(new IdentityHashMap<>());
    reported.add(PlanTop.result(example.plan().root()));
    reported.add(PlanTop.processed(example.plan().root()));

    float inner = INNER_WEIGHT / Math.max(2, trusted.size());
    List<Rows> rows = new ArrayList<>();
    List<Time> times = new ArrayList<>();
    times.add(new Time(Node.of(plan.steps()), example.millis(), !example.finished(), 1));
    for (int i = 0; i < plan.steps().size(); i++) {
      NodeRows estimated = plan.steps().get(i).rows();
      Actual actual = estimated.node().actual().orElse(null);
      if (actual != null && trusted.contains(estimated.node())) {
        double each =
            estimated.processes() > 1
                ? actual.rows() * actual.loops() / estimated.processes()
                : actual.rows();
        float weight = reported.contains(estimated.node()) ? 1 : inner;
        rows.add(
            new Rows(Node.of(plan.steps().get(i)), (float) Math.log(Math.max(1, each)), weight));
        if (i > 0 && actual.loops() == 1 && !Double.isNaN(actual.millis())) {
          times.add(new Time(Node.of(plan.subPlan(i)), actual.millis(), false, inner));
        }
      }
    }
    return new TrainingExample(plan.nodes(), rows, times);
  }
}
