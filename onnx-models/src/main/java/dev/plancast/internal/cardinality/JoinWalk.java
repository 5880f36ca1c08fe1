package dev.plancast.internal.cardinality;

import dev.plancast.internal.cardinality.JoinTree.Edge;
import dev.plancast.internal.cardinality.JoinTree.Node;
import dev.plancast.internal.cardinality.LogicalPlan.JoinType;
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
  /** Against a row's own partners, the mean of all rows counts as this many. */
  private static final double PRIOR_PARTNERS = 2;

  /** Against the partners that passed, the assumption of independence counts as this many. */
  private static final double PRIOR_HITS = 0.5;

  /** The width of a walk that only finds what a typical row of a table leads to. */
  private static final int TYPICAL_ROW_WIDTH = 64;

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
  Count count(Node root) {
    return counted(root.member().selection().rows() * mean(root));
  }

  /** Returns the rows of the root to follow. */
  MatchingRows.Picked start(Node root) {
    MatchingRows selection = root.member().selection();
    MatchingRows.Picked picked = selection.pick(width);
    hits = Math.min(hits, Math.min(selection.hits(), picked.rows().length));
    partial |= !selection.whole();
    cut |= picked.rows().length < selection.hits();
    return picked;
  }

  /** Returns, for each row, the expected number of results of these joins. */
  double[] results(List<Edge> edges, int[] rows) {
    double[] results = new double[rows.length];
    Arrays.fill(results, 1);
    for (Edge edge : edges) {
      follow(edge, rows, results);
    }
    return results;
  }

  /** Finds the partners that pass, of those rows whose weight is above zero. */
  Partners partners(Edge edge, JoinIndex.Ranges rows, double[] weights) {
    Partners partners = new Partners(edge, rows, weights, width);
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

  private double mean(Node root) {
    MatchingRows.Picked picked = start(root);
    double[] results = results(root.edges(), picked.rows());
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

  private void follow(Edge edge, int[] rows, double[] results) {
    JoinIndex.Ranges ranges = edge.index().lookUp(rows);
    double[] unsampled = edge.index().unsampled(ranges, results);
    if (edge.to().member().selection().bits() == null && edge.to().edges().isEmpty()) {
      for (int i = 0; i < rows.length; i++) {
        if (results[i] > 0) {
          int seen = ranges.sampled()[i];
          partial |= unsampled[i] > 0;
          results[i] *= weigh(edge.joinType(), seen, seen > 0 ? 0 : 1, unsampled[i], 1);
        }
      }
    } else {
      followFiltered(edge, ranges, results, unsampled);
    }
  }

  private void followFiltered(
      Edge edge, JoinIndex.Ranges rows, double[] results, double[] unsampled) {
    Partners partners = partners(edge, rows, results);
    boolean needsPartner = edge.joinType() == JoinType.INNER || edge.joinType() == JoinType.SEMI;
    int hitsBefore = hits;
    double[] values = results(edge.to().edges(), partners.rows);
    // Finding no partner is evidence too, for outer and anti joins.
    hits = needsPartner ? Math.min(hits, partners.rows.length) : hitsBefore;

    MatchingRows target = edge.to().member().selection();
    double ofPassing = ofPassing(edge.to(), partners, values);
    double independent = target.share() * ofPassing;
    double prior = passingShare(partners, target) * ofPassing;
    // Other rows like these, which the sample lacks, may have partners that pass.
    double backOff =
        needsPartner && (partial || cut) && partners.rows.length < MatchingRows.FEW_HITS
            ? Conjunction.priorShare(partners.allTested * target.share(), partners.rows.length)
            : 0;
    double priorWeight =
        PRIOR_PARTNERS * Math.max(1, partners.allUntested / Math.max(1, partners.allTested));
    for (int i = 0; i < results.length; i++) {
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
      double result = weigh(edge.joinType(), seen, noneSeen, rest, each);
      if (backOff > 0) {
        double assumed = weigh(edge.joinType(), 0, 1, partners.tested[i], independent);
        result +=
            backOff
                * (assumed
                    - (partners.rows.length == 0
                        ? 0
                        : weigh(edge.joinType(), seen, noneSeen, 0, 0)));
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
  private double ofPassing(Node node, Partners partners, double[] values) {
    if (node.edges().isEmpty()) {
      return 1;
    }
    if (values.length == 0) {
      return new JoinWalk(TYPICAL_ROW_WIDTH, existence).mean(node);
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
   * Returns a row's expected results under a type of join.
   *
   * @param seen the results of those that were tested
   * @param noneSeen the chance that none of those has a result
   * @param rest how many others there are
   * @param each the expected results of one of the others
   */
  private double weigh(JoinType joinType, double seen, double noneSeen, double rest, double each) {
    if (joinType == JoinType.INNER && !existence) {
      return seen + rest * each;
    }
    if (joinType == JoinType.LEFT && existence) {
      return 1;
    }
    double chance = Math.min(1, each);
    double none = noneSeen * (rest <= 1 ? 1 - rest * chance : Math.pow(1 - chance, rest));
    return switch (joinType) {
      case INNER, SEMI -> 1 - none;
      case ANTI -> none;
      case LEFT -> seen + rest * each + none;
    };
  }
}
