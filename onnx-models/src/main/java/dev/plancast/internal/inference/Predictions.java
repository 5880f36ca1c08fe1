package dev.plancast.internal.inference;

import dev.plancast.internal.cardinality.Flow;
import dev.plancast.internal.cardinality.PlanTop;
import dev.plancast.internal.file.Calibration;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** Gathers the figures of a plan's nodes into one prediction. */
final class Predictions {

  private static final double LEAST_MILLIS = 0.001;
  private static final double MOST = 1e18;

  private final Plan plan;
  private final List<Prediction.Node> nodes = new ArrayList<>();
  private final IdentityHashMap<PlanNode, Double> totalRows = new IdentityHashMap<>();

  Predictions(Plan plan) {
    this.plan = plan;
  }

  /** Adds a node, a parent before its children. */
  void add(Flow flow, int depth, double rows, double millis) {
    double bounded = flow.bounded(finite(rows));
    nodes.add(new Prediction.Node(flow.node(), depth, bounded, finite(millis)));
    totalRows.put(flow.node(), bounded * flow.processes());
  }

  Prediction finish(Prediction.Basis basis, Calibration calibration, double spread) {
    double millis =
        Math.max(LEAST_MILLIS, nodes.stream().mapToDouble(Prediction.Node::millis).sum());
    PlanNode result = PlanTop.result(plan.root());
    return new Prediction(
        Math.rint(totalRows.getOrDefault(result, 0.0)),
        Math.rint(totalRows.getOrDefault(PlanTop.processed(plan.root()), 0.0)),
        millis,
        calibration.low(millis, finite(spread)),
        finite(calibration.high(millis, finite(spread))),
        basis,
        result.planned().rows(),
        plan.root().planned().totalCost(),
        List.copyOf(nodes));
  }

  private static double finite(double value) {
    return value < MOST ? Math.max(0, value) : MOST;
  }
}
