package dev.plancast.internal.cardinality;

import dev.plancast.internal.sample.Weights;
import java.util.Arrays;

/** The sampled partners of some rows that pass their table's filter, found within a budget. */
final class Partners {
  /** Partners tested against their filter, for each row that a walk may follow. */
  private static final int TESTS_PER_ROW = 6;

  /** Following a partner onwards costs more than testing it, so only about this many may pass. */
  private static final double FOLLOWED_PER_ROW = 2;

  /** Multiples of this, which is 65,536 over the golden ratio, spread evenly over 16 bits. */
  private static final int GOLDEN_STEP = 0x9E37;

  /** The passing partners. Those of row i stand from {@code start[i]} to {@code start[i + 1]}. */
  final int[] rows;

  final int[] start;

  /** For each passing partner, for how many untested rows of its table it stands. */
  final double[] standsFor;

  /** For each row, how many partners the sample has. */
  final int[] sampled;

  /** For each row, how many of its partners were tested. */
  final int[] tested;

  /** For each row, for how many untested partners the tested ones stand. */
  final double[] untested;

  final int allTested;
  final double allUntested;

  /** Whether the budget left a sampled partner untested. */
  final boolean cut;

  /** Tests the partners of those rows whose weight is above zero, for about so many to pass. */
  Partners(JoinTree.Edge edge, JoinIndex.Ranges from, double[] weights, int wanted) {
    MatchingRows filter = edge.to().member().selection();
    start = new int[weights.length + 1];
    sampled = new int[weights.length];
    tested = new int[weights.length];
    untested = new double[weights.length];
    long available = 0;
    for (int i = 0; i < weights.length; i++) {
      sampled[i] = weights[i] > 0 ? from.sampled()[i] : 0;
      available += sampled[i];
    }
    double perRow =
        edge.to().edges().isEmpty()
            ? TESTS_PER_ROW
            : Math.min(TESTS_PER_ROW, FOLLOWED_PER_ROW / filter.share());
    double share = Math.min(1, wanted * perRow / available);
    int all = 0;
    for (int i = 0; i < weights.length; i++) {
      tested[i] = share == 1 ? sampled[i] : (int) Math.ceil(sampled[i] * share);
      all += tested[i];
    }
    allTested = all;
    cut = all < available;

    int[] partners = choose(edge.index(), from.first());
    double[] others = new double[all];
    Weights weightOf = filter.sample().weights();
    double allOthers = 0;
    int found = 0;
    for (int i = 0, next = 0; i < weights.length; i++) {
      double stride = stride(i);
      boolean weighted = !from.hasAll()[i];
      double ofRow = 0;
      for (int end = next + tested[i]; next < end; next++) {
        int partner = partners[next];
        double weight = weighted ? weightOf.of(partner) : 1;
        double more = weight == 0 ? 0 : stride * weight - 1;
        ofRow += more;
        // Those that pass move to the front.
        partners[found] = partner;
        others[found] = more;
        found += filter.passes(partner) ? 1 : 0;
      }
      untested[i] = ofRow;
      allOthers += ofRow;
      start[i + 1] = found;
    }
    allUntested = allOthers;
    rows = found == all ? partners : Arrays.copyOf(partners, found);
    standsFor = found == all ? others : Arrays.copyOf(others, found);
  }

  /** Returns the partners to test, which are evenly spaced among each row's own. */
  private int[] choose(JoinIndex index, int[] first) {
    int[] chosen = new int[allTested];
    for (int i = 0, next = 0; i < first.length; i++) {
      double stride = stride(i);
      // Rows with one key start at different partners, so that together they see more of them.
      double at = (i * GOLDEN_STEP & 0xFFFF) * 0x1p-16 * stride;
      for (int end = next + tested[i]; next < end; next++, at += stride) {
        chosen[next] = first[i] + (int) at;
      }
    }
    // In a loop of its own, the processor waits for many of these reads at once.
    for (int i = 0; i < chosen.length; i++) {
      chosen[i] = index.partner(chosen[i]);
    }
    return chosen;
  }

  private double stride(int row) {
    return tested[row] == sampled[row] ? 1 : (double) sampled[row] / tested[row];
  }
}
