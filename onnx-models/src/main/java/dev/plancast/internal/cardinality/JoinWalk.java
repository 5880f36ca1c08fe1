package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.JoinTree.Branch;
import dev.plancast.internal.cardinality.JoinTree.Stop;
import dev.plancast.internal.cardinality.Shape.Presence;
import java.util.Arrays;
import java.util.List;

/**
 * One walk over the samples, from some rows of a join tree's root to their partners and onwards.
 *
 * <p>Along a key that sampling followed, all of a row's partners are there. Along any other, their
 * number comes from the whole table's key counts, and only the share of them that pass their filter
 * comes from the sample. Where few partners pass, the walk moves towards assuming independence.
 */
final class JoinWalk {
  /** How many partners' worth of weight the mean of all rows has against a row's own partners. */
  private static final double PRIOR_PARTNERS = 2;

  /** How many passing partners' worth of weight independence has against the mean of all rows. */
  private static final double PRIOR_HITS = 0.5;

  /** The width of a walk that only finds what a typical row of a table leads to. */
  private static final int ASIDE_WIDTH = 64;

  private final int width;
  private final boolean existence;
  private int hits = Integer.MAX_VALUE;
  private boolean cut;
  private boolean partial;

  /**
   * Starts a walk.
   *
   * @param width about how many rows to follow at each table
   * @param existence whether to ask if a row has any result, and not how many
   */
  JoinWalk(int width, boolean existence) {
    this.width = width;
    this.existence = existence;
  }

  /** Counts the results of all of the root's rows. */
  Count count(Stop root) {
    return counted(root.member().selection().rows() * mean(root));
  }

  /** Returns the rows of the root to follow. */
  MatchingRows.Picked start(Stop root) {
    MatchingRows selection = root.member().selection();
    MatchingRows.Picked picked = selection.pick(width);
    hits = Math.min(hits, Math.min(selection.hits(), picked.rows().length));
    partial |= !selection.whole();
    cut |= picked.rows().length < selection.hits();
    return picked;
  }

  /** Returns, for each row, the expected number of results of these joins. */
  double[] results(List<Branch> branches, int[] rows) {
    double[] results = new double[rows.length];
    Arrays.fill(results, 1);
    for (Branch branch : branches) {
      follow(branch, rows, results);
    }
    return results;
  }

  /** Finds the partners that pass, of those rows whose weight is above zero. */
  Partners partners(Branch branch, int[] rows, double[] weights) {
    Partners partners = new Partners(branch, rows, weights, width);
    cut |= partners.cut;
    return partners;
  }

  /** Tells whether a wider walk would see more. */
  boolean wasCut() {
    return cut;
  }

  Count counted(double rows) {
    return new Count(rows, hits, !cut && !partial);
  }

  private double mean(Stop root) {
    MatchingRows.Picked picked = start(root);
    double[] results = results(root.branches(), picked.rows());
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < results.length; i++) {
      double part = results[i] * picked.shares()[i];
      sum += part;
      squares += part * part;
    }
    boolean everyRow =
        root.member().selection().whole() && results.length == root.member().selection().hits();
    if (!everyRow) {
      // A few rows with many results say less than as many rows with one each.
      hits = Math.min(hits, sum == 0 ? 0 : (int) Math.ceil(sum * sum / squares));
    }
    return sum;
  }

  private void follow(Branch branch, int[] rows, double[] results) {
    JoinIndex index = branch.index();
    double[] unsampled = index.unsampled(rows, results);
    if (branch.to().member().selection().bits() == null && branch.to().branches().isEmpty()) {
      for (int i = 0; i < rows.length; i++) {
        if (results[i] > 0) {
          int seen = index.sampled(rows[i]);
          partial |= unsampled[i] > 0;
          results[i] *= weigh(branch.presence(), seen, seen > 0 ? 0 : 1, unsampled[i], 1);
        }
      }
    } else {
      followFiltered(branch, rows, results, unsampled);
    }
  }

  private void followFiltered(Branch branch, int[] rows, double[] results, double[] unsampled) {
    Partners partners = partners(branch, rows, results);
    boolean needsPartner = branch.presence() == Presence.EACH || branch.presence() == Presence.ANY;
    int hitsBefore = hits;
    double[] values = results(branch.to().branches(), partners.rows);
    // Finding no partner is evidence too, for outer and anti joins.
    hits = needsPartner ? Math.min(hits, partners.rows.length) : hitsBefore;

    MatchingRows target = branch.to().member().selection();
    double ofPassing = ofPassing(branch.to(), partners, values);
    double independent = target.share() * ofPassing;
    double prior = passingShare(partners, target) * ofPassing;
    // Other rows like these, which the sample lacks, may have partners that pass.
    double backOff =
        needsPartner && (partial || cut) && partners.rows.length < MatchingRows.FEW_HITS
            ? Conjunction.priorShare(partners.allTested * target.share(), partners.rows.length)
            : 0;
    double priorWeight =
        PRIOR_PARTNERS * Math.max(1, partners.allUntested / Math.max(1, partners.allTested));
    for (int i = 0; i < rows.length; i++) {
      if (results[i] == 0) {
        continue;
      }
      double seen = 0;
      double noneSeen = 1;
      double ofUntested = 0;
      for (int p = partners.start[i]; p < partners.start[i + 1]; p++) {
        seen += values[p];
        noneSeen *= 1 - Math.min(1, values[p]);
        ofUntested += values[p] * partners.standsFor[p];
      }
      double rest = unsampled[i] + partners.sampled[i] - partners.tested[i];
      double each =
          rest == 0 ? 0 : (ofUntested + priorWeight * prior) / (partners.untested[i] + priorWeight);
      double result = weigh(branch.presence(), seen, noneSeen, rest, each);
      if (backOff > 0) {
        double assumed = weigh(branch.presence(), 0, 1, partners.tested[i], independent);
        result +=
            backOff
                * (assumed
                    - (partners.rows.length == 0
                        ? 0
                        : weigh(branch.presence(), seen, noneSeen, 0, 0)));
      }
      results[i] *= result;
      partial |= rest > 0;
    }
  }

  /** Returns the share of all these rows' partners that pass their filter. */
  private static double passingShare(Partners partners, MatchingRows target) {
    if (target.share() == 0) {
      return 0;
    }
    double passing = partners.rows.length;
    for (double others : partners.standsFor) {
      passing += others;
    }
    double all = partners.allTested + partners.allUntested;
    double hit = PRIOR_HITS * Math.max(1, all / Math.max(1, partners.allTested));
    return (passing + hit) / (all + hit / target.share());
  }

  /** Returns the mean results of a partner that passes. */
  private double ofPassing(Stop stop, Partners partners, double[] values) {
    if (stop.branches().isEmpty()) {
      return 1;
    }
    if (values.length == 0) {
      return new JoinWalk(ASIDE_WIDTH, existence).mean(stop);
    }
    double sum = 0;
    double weights = 0;
    for (int p = 0; p < values.length; p++) {
      sum += values[p] * (1 + partners.standsFor[p]);
      weights += 1 + partners.standsFor[p];
    }
    return sum / weights;
  }

  /**
   * Returns what a row's partners make of it.
   *
   * @param seen the results of those that were tested
   * @param noneSeen the chance that none of those has a result
   * @param rest how many others there are
   * @param each the expected results of one of the others
   */
  private double weigh(Presence presence, double seen, double noneSeen, double rest, double each) {
    if (presence == Presence.EACH && !existence) {
      return seen + rest * each;
    }
    double chance = Math.min(1, each);
    double none = noneSeen * (rest <= 1 ? 1 - rest * chance : Math.pow(1 - chance, rest));
    return switch (presence) {
      case EACH, ANY -> 1 - none;
      case NONE -> none;
      case OPTIONAL -> existence ? 1 : seen + rest * each + none;
    };
  }
}
