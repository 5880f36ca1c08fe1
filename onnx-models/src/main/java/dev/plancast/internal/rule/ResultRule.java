package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;

/** A select list over its input, or without one a single row. */
final class ResultRule implements NodeRule {
  @Override
  public NodeOutput rows(NodeInput input) {
    if (input.node().hasFilter()) {
      return input.scaled();
    }
    return input.outer() == null
        ? input.scaled().within(0, Math.max(1, input.plannedRows()))
        : input.passed();
  }

  /**
   * A filter without an input stands for a scan whose conditions contradict, which other values may
   * bring back.
   */
  @Override
  public double bound(NodeBound bound) {
    PlanNode node = bound.node();
    if (node.child(Role.OUTER) != null) {
      return bound.handle(bound.streamedInputs());
    }
    return bound.handle(
        node.hasFilter() && node.children().isEmpty() ? NodeBound.NONE : bound.loops());
  }
}
