package dev.plancast.internal.rule;

import dev.plancast.internal.plan.PlanNode;

/** The hash table of a join. */
final class HashRule extends PassRule {
  @Override
  public boolean blocks(PlanNode node) {
    return true;
  }

  @Override
  public double bytesHeld(NodeRun run) {
    return NodeRule.bytesOf(run.rows());
  }
}
