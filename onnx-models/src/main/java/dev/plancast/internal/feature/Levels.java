package dev.plancast.internal.feature;

/** Deals out rows to the nodes of trees, so that each level's lie together. For one thread. */
final class Levels {

  private final long[] starts;
  private final int[] taken;

  /** Takes how many nodes each level has, from the leaves up to the first empty level. */
  Levels(int[] sizes) {
    int levels = 0;
    while (levels < sizes.length && sizes[levels] > 0) {
      levels++;
    }
    taken = new int[levels];
    starts = new long[levels + 1];
    for (int level = 0; level < levels; level++) {
      starts[level + 1] = starts[level] + sizes[level];
    }
  }

  /** Returns where each level starts, and where the last ends. */
  Tensor starts() {
    return Tensor.of(starts);
  }

  /** Returns how many rows all the levels have. */
  int rows() {
    return (int) starts[taken.length];
  }

  /** Returns a level's next free row. */
  int take(int level) {
    return (int) starts[level] + taken[level]++;
  }
}
