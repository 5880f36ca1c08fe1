package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.FunctionRows;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.PredicateParser;

/** A scan of a set-returning function, which is run to its end first. */
final class FunctionScanRule implements NodeRule {
  @Override
  public NodeOutput rows(NodeInput input) {
    return input.sources().functions().scan(input);
  }

  @Override
  public boolean blocks(PlanNode node) {
    return true;
  }

  @Override
  public double bytesHeld(NodeRun run) {
    return NodeRule.bytesOf(run.rows());
  }

  @Override
  public double bound(NodeBound bound) {
    return bound.handle(bound.loops() * mostRows(bound, bound.node().computed().call()));
  }

  /**
   * Returns the most rows of some calls side by side, which is finite for unnest of given arrays.
   */
  static double mostRows(NodeBound bound, String calls) {
    double most = calls.isEmpty() ? NodeBound.NONE : 1;
    for (Expression call : PredicateParser.parseKeys(calls)) {
      if (call instanceof Expression.Call
          || call instanceof Expression.Cast
          || call instanceof Expression.Unknown) {
        most =
            Math.max(
                most,
                FunctionRows.unnested(call)
                    .map(list -> bound.walk().tables().elements(list.size()))
                    .orElse(NodeBound.NONE));
      }
    }
    return most;
  }
}
