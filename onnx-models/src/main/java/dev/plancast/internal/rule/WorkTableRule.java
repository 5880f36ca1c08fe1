package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.Count;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;

/** A recursive term's scan of the rows of the round before. */
final class WorkTableRule implements NodeRule {
  @Override
  public NodeOutput rows(NodeInput input) {
    Count all = input.context().workTable();
    return all == null ? input.scaled() : NodeOutput.of(all.rows(), all.rows()).from(null, all);
  }
}
