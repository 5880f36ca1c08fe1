package dev.plancast.internal.cardinality;

import java.util.Arrays;

/** The sampled partners of some rows that pass their table's filter, found within a budget. */
final class Partners {

  /** The passing partners. Those of row i stand from {@code start[i]} to {@code start[i + 1]}. */
  final int[] rows;

  final int[] start;

  /** For each row, how many of its partners were tested. */
  final int[] tested;

  final int count;
  final int allTested;

  /** Whether the budget left a sampled partner untested. */
  final boolean cut;

  /** Tests the partners of those rows whose weight is above zero. */
  Partners(JoinIndex index, Selection filter, int[] from, double[] weights, int budget) {
    start = new int[from.length + 1];
    tested = new int[from.length];
    long available = 0;
    for (int i = 0; i < from.length; i++) {
      tested[i] = weights[i] > 0 ? index.sampled(from[i]) : 0;
      available += tested[i];
    }
    cut = available > budget;
    if (cut) {
      double share = (double) budget / available;
      Arrays.setAll(tested, i -> (int) Math.ceil(tested[i] * share));
    }
    int all = 0;
    for (int some : tested) {
      all += some;
    }
    allTested = all;

    rows = new int[all];
    int found = 0;
    for (int i = 0; i < from.length; i++) {
      int first = index.start(from[i]);
      int size = index.sampled(from[i]);
      // Rows with one key start at different partners, so that together they see more of them.
      int offset = tested[i] > 0 && tested[i] < size ? (int) ((long) i * tested[i] % size) : 0;
      for (int left = tested[i]; left > 0; left--) {
        int partner = index.partner(first + offset);
        rows[found] = partner;
        found += filter.passes(partner) ? 1 : 0;
        offset = offset + 1 == size ? 0 : offset + 1;
      }
      start[i + 1] = found;
    }
    count = found;
  }
}
