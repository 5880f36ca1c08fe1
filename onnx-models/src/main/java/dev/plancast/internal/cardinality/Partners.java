package dev.plancast.internal.cardinality;

import dev.plancast.internal.sample.Weights;
import java.util.Arrays;

/** The sampled partners of some rows that pass their table's filter, found within a budget. */
final class Partners {
  /** Partners tested against their filter, for each row that a walk may follow. */
  private static final int TESTS_PER_ROW = 6;

  /** Multiples of this spread evenly over 16 bits. */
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
  Partners(JoinTree.Branch branch, int[] from, double[] weights, int wanted) {
    JoinIndex index = branch.index();
    MatchingRows filter = branch.to().member().selection();
    start = new int[from.length + 1];
    sampled = new int[from.length];
    tested = new int[from.length];
    untested = new double[from.length];
    long available = 0;
    for (int i = 0; i < from.length; i++) {
      sampled[i] = weights[i] > 0 ? index.sampled(from[i]) : 0;
      available += sampled[i];
    }
    // Following a partner onwards costs more than testing it.
    double perRow =
        branch.to().branches().isEmpty()
            ? TESTS_PER_ROW
            : Math.min(TESTS_PER_ROW, 2 / filter.share());
    double share = Math.min(1, wanted * perRow / available);
    int all = 0;
    for (int i = 0; i < from.length; i++) {
      tested[i] = share == 1 ? sampled[i] : (int) Math.ceil(sampled[i] * share);
      all += tested[i];
    }
    allTested = all;
    cut = all < available;

    int[] passing = new int[all];
    double[] others = new double[all];
    Weights weightOf = filter.sample().weights();
    double allOthers = 0;
    int found = 0;
    for (int i = 0; i < from.length; i++) {
      if (tested[i] > 0) {
        int first = index.start(from[i]);
        double stride = tested[i] == sampled[i] ? 1 : (double) sampled[i] / tested[i];
        boolean weighted = !index.hasAll(from[i]);
        // Rows with one key start at different partners, so that together they see more of them.
        double at = (i * GOLDEN_STEP & 0xFFFF) * 0x1p-16 * stride;
        for (int left = tested[i]; left > 0; left--, at += stride) {
          int partner = index.partner(first + (int) at);
          double weight = weighted ? weightOf.of(partner) : 1;
          double more = weight == 0 ? 0 : stride * weight - 1;
          untested[i] += more;
          passing[found] = partner;
          others[found] = more;
          found += filter.passes(partner) ? 1 : 0;
        }
        allOthers += untested[i];
      }
      start[i + 1] = found;
    }
    allUntested = allOthers;
    rows = found == all ? passing : Arrays.copyOf(passing, found);
    standsFor = found == all ? others : Arrays.copyOf(others, found);
  }
}
