package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.plan.Operation;

/** A node that gives all the rows that it takes. */
class PassRule implements NodeRule {
  @Override
  public NodeOutput rows(NodeInput input) {
    return input.passed();
  }

  @Override
  public double bound(NodeBound bound) {
    return bound.handle(
        bound.node().operation() == Operation.LOCK_ROWS
            ? bound.streamedInputs()
            : bound.allInputs());
  }
}
