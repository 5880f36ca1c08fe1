package dev.plancast.internal.explain;

import dev.plancast.Estimate;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.plan.PlanNode;
import java.io.Serializable;

/** The estimate for one node. It keeps no condition: those hold the values of whoever planned. */
record NodeFigures(
    int depth,
    String type,
    String relation,
    String index,
    double rows,
    double millis,
    double plannerRows)
    implements Estimate.Node, Serializable {

  static NodeFigures of(Prediction.Node predicted) {
    PlanNode node = predicted.node();
    return new NodeFigures(
        predicted.depth(),
        node.type(),
        node.target().relation(),
        node.target().index(),
        predicted.rows(),
        predicted.millis(),
        node.planned().rows());
  }

  static NodeFigures of(Estimate.Node node, double millis) {
    return new NodeFigures(
        node.depth(),
        node.type(),
        node.relation(),
        node.index(),
        node.rows(),
        millis,
        node.plannerRows());
  }
}
