package dev.plancast.training.fit;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.cardinality.PlanTop;
import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.feature.EncodedPlan;
import dev.plancast.internal.feature.EncodedPlan.Step;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Actual;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.work.EarlyStops;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * An encoded plan, with those of its measurements that can be trusted. It keeps none of the sampled
 * rows behind its figures, because training holds thousands. Immutable.
 */
record Lesson(List<EncodedNode> nodes, List<Rows> rows, List<Time> times) {

  /** How much all of a plan's inner nodes weigh together, where its result weighs 1. */
  private static final float INNER_WEIGHT = 1;

  /** A node's true rows, for one loop of one process. */
  record Rows(Node node, float log, float weight) {}

  /** What the network's factors for a node apply to, as in its {@link Step}. */
  record Node(EncodedNode encoded, float[] amounts, float logRows, boolean correctable) {

    static Node of(Step step) {
      return new Node(step.encoded(), step.amounts(), step.logRows(), step.correctable());
    }

    static List<Node> of(List<Step> steps) {
      return steps.stream().map(Node::of).toList();
    }
  }

  /** The true time of a sub-plan, top node first, or if it was stopped a lower bound. */
  record Time(List<Node> nodes, double millis, boolean stopped, float weight) {}

  static Lesson of(Example example, EncodedPlan plan) {
    Set<PlanNode> trusted = Collections.newSetFromMap(new IdentityHashMap<>());
    trust(plan.steps().get(0).flow(), false, trusted);
    Set<PlanNode> reported = Collections.newSetFromMap(new IdentityHashMap<>());
    reported.add(PlanTop.result(example.plan().root()));
    reported.add(PlanTop.processed(example.plan().root()));

    float inner = INNER_WEIGHT / Math.max(2, trusted.size());
    List<Rows> rows = new ArrayList<>();
    List<Time> times = new ArrayList<>();
    times.add(new Time(Node.of(plan.steps()), example.millis(), !example.finished(), 1));
    for (int i = 0; i < plan.steps().size(); i++) {
      NodeRows flow = plan.steps().get(i).flow();
      Actual actual = flow.node().actual().orElse(null);
      if (actual != null && trusted.contains(flow.node())) {
        double each =
            flow.processes() > 1
                ? actual.rows() * actual.loops() / flow.processes()
                : actual.rows();
        float weight = reported.contains(flow.node()) ? 1 : inner;
        rows.add(
            new Rows(Node.of(plan.steps().get(i)), (float) Math.log(Math.max(1, each)), weight));
        if (i > 0 && actual.loops() == 1 && !Double.isNaN(actual.millis())) {
          times.add(new Time(Node.of(plan.subPlan(i)), actual.millis(), false, inner));
        }
      }
    }
    return new Lesson(plan.nodes(), rows, times);
  }

  /** Finds the nodes whose count is all of their rows, and not a rounded or unfinished one. */
  private static void trust(NodeRows flow, boolean mayStop, Set<PlanNode> trusted) {
    PlanNode node = flow.node();
    Actual actual = node.actual().orElse(null);
    if (actual == null || actual.loops() == 0) {
      return;
    }
    boolean rounded = actual.loops() > 1 && actual.rows() < 3 && actual.rows() % 1 == 0;
    boolean alwaysZero =
        node.operation() == Operation.BITMAP_AND
            || node.operation() == Operation.BITMAP_OR
            || node.operation() == Operation.MODIFY_TABLE;
    boolean rescanned = flow.processes() > 1 && actual.loops() > flow.processes() + 1;
    if (!mayStop && !rounded && !alwaysZero && !rescanned) {
      trusted.add(node);
    }
    for (NodeRows child : flow.children()) {
      trust(
          child, (mayStop && !EarlyStops.blocks(node.operation())) || stops(flow, child), trusted);
    }
  }

  private static boolean stops(NodeRows parent, NodeRows child) {
    Role role = child.node().role();
    NodeRows inner = parent.child(Role.INNER);
    return role == Role.INIT_PLAN
        || role == Role.SUB_PLAN
        || switch (parent.node().operation()) {
          case LIMIT ->
              actualRows(child) > 0 && actualRows(parent) >= parent.node().planned().rows();
          case MERGE_JOIN -> true;
          case NESTED_LOOP -> role == Role.INNER && EarlyStops.stopsAtFirstMatch(parent.node());
          case HASH_JOIN -> role == Role.OUTER && inner != null && actualRows(inner) == 0;
          default -> false;
        };
  }

  private static double actualRows(NodeRows flow) {
    return flow.node().actual().map(Actual::rows).orElse(0.0);
  }
}
