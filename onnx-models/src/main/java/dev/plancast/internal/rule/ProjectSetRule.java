package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;

/** A select list with set-returning functions. */
final class ProjectSetRule implements NodeRule {
  @Override
  public NodeOutput rows(NodeInput input) {
    return input.sources().functions().project(input);
  }

  @Override
  public double bound(NodeBound bound) {
    return bound.handle(
        bound.allInputs() * FunctionScanRule.mostRows(bound, bound.node().computed().output()));
  }
}
