package dev.plancast.internal.rule;

import dev.plancast.internal.plan.PlanNode;

/** A sort of all of its input. */
final class SortRule extends PassRule {
  @Override
  public boolean blocks(PlanNode node) {
    return true;
  }

  /** Under a limit, it keeps up to twice the rows that are wanted. */
  @Override
  public double bytesHeld(NodeRun run) {
    return NodeRule.bytesOf(run.rows()) * Math.min(1, 2 * run.wanted());
  }
}
