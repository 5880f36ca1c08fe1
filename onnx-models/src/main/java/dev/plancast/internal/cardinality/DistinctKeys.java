package dev.plancast.internal.cardinality;

/** The keys that a walk meets, each with the chance that it is in the result. For one thread. */
final class DistinctKeys {

  /** A key with more rows than this on one walk is common. */
  private static final int COMMON = 4;

  /** An open-addressed table of the keys' numbers, which start at 1. */
  private final int[] slots;

  private final long[] keys;
  private final double[] rows;
  private final double[] absent;
  private final double[] weights;
  private int size;

  DistinctKeys(int most) {
    slots = new int[4 * Integer.highestOneBit(most + 1)];
    keys = new long[most + 1];
    rows = new double[most + 1];
    weights = new double[most + 1];
    absent = new double[most + 1];
  }

  /** Adds a row that is in the result with a chance, and whose key stands for so many keys. */
  void add(long key, double chance, double weight) {
    int mask = slots.length - 1;
    int slot = (int) KeyHashes.mix(key) & mask;
    while (slots[slot] != 0 && keys[slots[slot]] != key) {
      slot = (slot + 1) & mask;
    }
    if (slots[slot] == 0) {
      slots[slot] = ++size;
      keys[size] = key;
      absent[size] = 1;
      weights[size] = weight;
    }
    rows[slots[slot]] += chance;
    absent[slots[slot]] *= 1 - chance;
  }

  /**
   * Scales the keys up by the first-order jackknife of Haas and Stokes. Common keys have all been
   * seen, and say nothing of how many rare ones haven't.
   *
   * @param fraction the share of all rows that the walk saw
   */
  double scaledUp(double fraction) {
    double common = 0;
    double rare = 0;
    double rareRows = 0;
    double seenOnce = 0;
    for (int key = 1; key <= size; key++) {
      double present = 1 - absent[key];
      if (rows[key] > COMMON) {
        common += present * weights[key];
      } else {
        rare += present * weights[key];
        rareRows += rows[key];
        seenOnce += present * Math.max(0, 1 - (rows[key] - present));
      }
    }
    return common + (rare > 0 ? rare / (1 - (1 - fraction) * Math.min(1, seenOnce / rareRows)) : 0);
  }

  /** Returns the share of the rows that are alone in their group. */
  double aloneShare() {
    double alone = 0;
    double all = 0;
    for (int key = 1; key <= size; key++) {
      alone += rows[key] <= 1 ? rows[key] : 0;
      all += rows[key];
    }
    return all == 0 ? 1 : alone / all;
  }
}
