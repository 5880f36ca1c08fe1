package dev.plancast.internal.cardinality;

import dev.plancast.internal.sample.Weights;
import java.util.Arrays;

/** The sampled partners of some rows that pass their table's filter, found within a budget. */
final class Partners {
  /** Partners tested against their filter, for each row that a walk may follow. */
  private static final int TESTS_PER_ROW = 8;

  /** The passing partners. Those of row i stand from {@code start[i]} to {@code start[i + 1]}. */
  final int[] rows;

  final int[] start;

  /** For each passing partner, for how many untested rows of its table it stands. */
  final double[] standsFor;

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
    tested = new int[from.length];
    untested = new double[from.length];
    long available = 0;
    for (int i = 0; i < from.length; i++) {
      tested[i] = weights[i] > 0 ? index.sampled(from[i]) : 0;
      available += tested[i];
    }
    // Following a partner onwards costs more than testing it.
    double perRow =
        branch.to().branches().isEmpty()
            ? TESTS_PER_ROW
            : Math.min(TESTS_PER_ROW, 2 / filter.share());
    double share = Math.min(1, wanted * perRow / available);
    int all = 0;
    for (int i = 0; i < from.length; i++) {
      tested[i] = (int) Math.ceil(tested[i] * share);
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
        double stride = (double) index.sampled(from[i]) / tested[i];
        boolean weighted = !index.hasAll(from[i]);
        // Rows with one key start at different partners, so that together they see more of them.
        double at = (i * 0x9E37 & 0xFFFF) / 65_536.0 * stride;
        for (int left = tested[i]; left > 0; left--, at += stride) {
          int partner = index.partner(first + (int) at);
          double more = Math.max(0, stride * (weighted ? weightOf.of(partner) : 1) - 1);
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
