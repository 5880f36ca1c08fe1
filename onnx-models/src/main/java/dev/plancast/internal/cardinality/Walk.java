package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.JoinTree.Branch;
import dev.plancast.internal.cardinality.JoinTree.Stop;
import dev.plancast.internal.cardinality.Shape.Presence;
import java.util.Arrays;

/**
 * One walk over the samples, from some rows of a join tree's root to their partners and onwards.
 *
 * <p>A row's number of partners comes from the whole table. Only the share of them that pass their
 * filter comes from the sample, so the walk is exact where tables are sampled whole, and slides
 * towards assuming independence as the samples thin out.
 */
final class Walk {

  /** Partners tested against their filter, for each row that the walk may follow. */
  private static final int TESTS_PER_ROW = 8;

  /** How many partners' worth of weight the mean of all rows has against a row's own partners. */
  private static final double PRIOR_WEIGHT = 2;

  private final int width;
  private final boolean existence;
  private int hits = Integer.MAX_VALUE;
  private boolean cut;
  private boolean partial;

  /**
   * Starts a walk.
   *
   * @param width the most rows to follow at each table
   * @param existence whether to ask if a row has any result, and not how many
   */
  Walk(int width, boolean existence) {
    this.width = width;
    this.existence = existence;
  }

  /** Returns the rows of the root to follow. */
  int[] start(Stop root) {
    Selection selection = root.member().selection();
    int[] rows = selection.first(width);
    note(selection, rows.length);
    cut |= rows.length < selection.hits();
    return rows.length > 0 || selection.share() == 0 ? rows : standIns(selection);
  }

  /** Returns, for each row, the expected number of results of the joins below its table. */
  double[] results(Stop stop, int[] rows) {
    double[] results = new double[rows.length];
    Arrays.fill(results, 1);
    for (Branch branch : stop.branches()) {
      follow(branch, rows, results);
    }
    int survivors = 0;
    for (double result : results) {
      survivors += result > 0 ? 1 : 0;
    }
    hits = Math.min(hits, survivors);
    return results;
  }

  /** Tells whether a wider walk would see more. */
  boolean wasCut() {
    return cut;
  }

  Count count(double rows) {
    return new Count(rows, hits, !cut && !partial);
  }

  private void follow(Branch branch, int[] rows, double[] results) {
    JoinIndex index = branch.index();
    Selection target = branch.to().member().selection();
    boolean free = target.bits() == null && branch.to().branches().isEmpty();
    Partners partners =
        new Partners(index, target, rows, results, free ? 0 : width * TESTS_PER_ROW);
    double[] values = free ? new double[0] : values(branch, partners);
    double prior = free ? 1 : prior(branch, partners, values);
    double meanFanOut = index.meanFanOut(rows);
    cut |= !free && partners.cut;
    partial |= !target.sample().complete();

    for (int i = 0; i < rows.length; i++) {
      if (results[i] == 0) {
        continue;
      }
      double seen = 0;
      double noneSeen = 1;
      for (int p = partners.start[i]; p < partners.start[i + 1]; p++) {
        seen += values[p];
        noneSeen *= 1 - Math.min(1, values[p]);
      }
      double rest = Math.max(0, index.fanOut(rows[i], meanFanOut) - partners.tested[i]);
      double each = (seen + PRIOR_WEIGHT * prior) / (partners.tested[i] + PRIOR_WEIGHT);
      results[i] *= weigh(branch.presence(), seen, noneSeen, rest, each);
    }
  }

  private double weigh(Presence presence, double seen, double noneSeen, double rest, double each) {
    if (presence == Presence.EACH && !existence) {
      return seen + rest * each;
    }
    double chance = Math.min(1, each);
    double none = noneSeen * (rest < 1 ? 1 - rest * chance : Math.pow(1 - chance, rest));
    return switch (presence) {
      case EACH, ANY -> 1 - none;
      case NONE -> none;
      case OPTIONAL -> existence ? 1 : seen + rest * each + none;
    };
  }

  /** Follows an even spread of the passing partners. The others get their mean. */
  private double[] values(Branch branch, Partners partners) {
    int count = partners.count;
    int survivors = hits;
    double[] values = new double[count];
    if (branch.to().branches().isEmpty() || count == 0) {
      Arrays.fill(values, 1);
    } else {
      int[] followed = new int[Math.min(count, width)];
      double stride = (double) count / followed.length;
      Arrays.setAll(followed, i -> partners.rows[(int) (i * stride)]);
      double[] results = results(branch.to(), followed);
      Arrays.fill(values, mean(results));
      for (int i = 0; i < followed.length; i++) {
        values[(int) (i * stride)] = results[i];
      }
      cut |= followed.length < count;
    }
    note(branch.to().member().selection(), count);
    if (branch.presence() == Presence.NONE || branch.presence() == Presence.OPTIONAL) {
      // Finding no partner is evidence too, for these joins.
      hits = survivors;
    }
    return values;
  }

  /** Returns the expected results of a partner that wasn't tested. */
  private double prior(Branch branch, Partners partners, double[] values) {
    Selection target = branch.to().member().selection();
    if (target.share() == 0) {
      return 0;
    }
    double passing = (partners.count + 0.5) / (partners.allTested + 0.5 / target.share());
    if (values.length > 0) {
      return passing * mean(values);
    }
    Walk aside = new Walk(Math.max(16, width / 8), existence);
    return passing * mean(aside.results(branch.to(), aside.start(branch.to())));
  }

  private void note(Selection selection, int rows) {
    hits = Math.min(hits, rows);
    partial |= !selection.sample().complete();
  }

  /** Returns rows that stand in for passing rows that the sample missed. */
  private int[] standIns(Selection selection) {
    return Selection.of(selection.sample(), null, 0).first(width / 4);
  }

  static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return values.length == 0 ? 0 : sum / values.length;
  }
}
