package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.JoinTree.Node;
import java.util.Optional;

/** Counts the rows of a join on the samples. */
final class JoinCounter {
  /** The rows that a walk follows at first, and at most. */
  private static final int NARROW = 256;

  private static final int WIDEST = 4096;

  /**
   * With fewer hits than this, which is an error of about a quarter, a walk is done again, wider.
   */
  private static final int ENOUGH_HITS = 16;

  private JoinCounter() {}

  /** Counts the rows of a closed shape, if samples can. */
  static Optional<Count> count(LogicalPlan shape, JoinIndexes indexes) {
    JoinTree tree = new JoinTree(shape, null, indexes);
    if (!tree.isCountable()) {
      return Optional.empty();
    }
    Count total = new Count(1, Integer.MAX_VALUE, tree.isWhole());
    for (Node root : tree.roots()) {
      total = total.times(rows(root));
    }
    return Optional.of(total.times(tree.scale()));
  }

  private static Count rows(Node root) {
    if (root.edges().isEmpty()) {
      return root.member().selection().count();
    }
    int width = NARROW;
    while (true) {
      JoinWalk walk = new JoinWalk(width, false);
      Count count = walk.count(root);
      if (count.hits() >= ENOUGH_HITS || !walk.wasCut() || width == WIDEST) {
        return count;
      }
      // Twice what the hits suggest, so that one more walk is usually the last.
      width = Math.min(WIDEST, 2 * width * ENOUGH_HITS / Math.max(1, count.hits()));
    }
  }
}
