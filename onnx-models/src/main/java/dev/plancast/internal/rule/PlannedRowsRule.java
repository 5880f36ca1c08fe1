package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;

/** A node of whose rows only the planner knows anything. */
final class PlannedRowsRule implements NodeRule {
  @Override
  public NodeOutput rows(NodeInput input) {
    return NodeOutput.of(input.plannedRows(), input.scaled().read());
  }
}
