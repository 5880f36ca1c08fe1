package dev.plancast.internal.rule;

import dev.plancast.internal.plan.PlanNode;

/** A sort of all of its input. */
final class SortRule extends PassRule {
  @Override
  public boolean blocks(PlanNode node) {
    return true;
  }

  @Override
  public double comparisons(NodeRun run, double read) {
    return read * Math.log(2 + run.wanted() * run.rows().rows()) / Math.log(2);
  }

  /** Under a limit, it keeps up to twice the rows that are wanted. */
  @Override
  public double bytesHeld(NodeRun run) {
    return NodeRule.bytesOf(run.rows()) * Math.min(1, 2 * run.wanted());
  }
}
