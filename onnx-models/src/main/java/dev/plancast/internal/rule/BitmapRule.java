package dev.plancast.internal.rule;

import dev.plancast.internal.plan.PlanNode;

/** A node that makes a bitmap of a table's rows, from an index or from other bitmaps. */
final class BitmapRule implements NodeRule {
  @Override
  public boolean blocks(PlanNode node) {
    return true;
  }
}
