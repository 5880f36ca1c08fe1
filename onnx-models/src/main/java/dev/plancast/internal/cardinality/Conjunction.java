package dev.plancast.internal.cardinality;

import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.Bits;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.internal.sample.Weights;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Estimates how many of a table's rows pass all of some restrictions. With enough hits that is the
 * sum of their weights. With few, it backs off in steps: it leaves out one of the two strictest
 * restrictions, then the other, then both, and takes the two to be independent given the rest. For
 * one thread.
 */
final class Conjunction {
  /** With this many hits, a prior would move the figure by less than its sampling error. */
  private static final int ENOUGH_HITS = 16;

  /** The steps double with each restriction, so those past this many are treated as one. */
  private static final int MOST_RESTRICTIONS = 6;

  /** What no hit is taken for when nothing else is known: a little under one. */
  private static final double UNSEEN_HITS = 0.6;

  /** Chance alone leaves no hit once in twenty times, where this many are expected. */
  private static final double SEVERAL_HITS = 3;

  /** Some of the restrictions, applied together. */
  private record Step(long @Nullable [] bits, Weights.Sum sum, double rows) {}

  private final TableSample sample;
  private final List<Restriction> restrictions;
  private final double plannerRows;

  /** By the set of restrictions, each a bit. */
  private final @Nullable Step[] steps;

  /**
   * Prepares an estimate.
   *
   * @param plannerRows the planner's figure for all of the restrictions, or NaN
   */
  Conjunction(TableSample sample, List<Restriction> restrictions, double plannerRows) {
    this.sample = sample;
    this.restrictions = new ArrayList<>(restrictions);
    while (this.restrictions.size() > MOST_RESTRICTIONS) {
      this.restrictions.add(this.restrictions.remove(0).and(this.restrictions.remove(0)));
    }
    this.plannerRows = plannerRows;
    this.steps = new Step[1 << this.restrictions.size()];
  }

  MatchingRows select(List<Predicate> terms) {
    int all = steps.length - 1;
    long[] bits = bits(all);
    if (bits != null && restrictions.stream().anyMatch(Restriction::whole)) {
      return MatchingRows.whole(sample, terms, bits);
    }
    Step step = step(all, bits);
    long[] similar = step.sum().hits() < MatchingRows.FEW_HITS ? similar() : null;
    return new MatchingRows(
        sample, terms, bits, step.sum().hits(), step.rows(), sample.complete(), similar);
  }

  /** Returns the hits of the strictest step that has enough of them, or null for all rows. */
  private long @Nullable [] similar() {
    Step best = null;
    for (Step step : steps) {
      if (step != null
          && step.sum().hits() >= MatchingRows.FEW_HITS
          && (best == null || step.rows() < best.rows())) {
        best = step;
      }
    }
    return best == null ? null : best.bits();
  }

  private long @Nullable [] bits(int set) {
    long[] bits = null;
    for (int i = 0; i < restrictions.size(); i++) {
      if ((set >> i & 1) == 1) {
        long[] own = restrictions.get(i).bits();
        bits = bits != null ? Bits.and(bits, own) : set == 1 << i ? own : own.clone();
      }
    }
    return bits;
  }

  private Step step(int set) {
    Step step = steps[set];
    return step != null ? step : step(set, bits(set));
  }

  private Step step(int set, long @Nullable [] bits) {
    Weights.Sum sum = sample.weights().sum(bits);
    double rows =
        switch (Integer.bitCount(set)) {
          case 0 -> sum.rows();
          case 1 -> alone(set, sum);
          default -> together(set, sum);
        };
    Step step = new Step(bits, sum, rows);
    steps[set] = step;
    return step;
  }

  private double alone(int set, Weights.Sum sum) {
    Restriction restriction = restrictions.get(Integer.numberOfTrailingZeros(set));
    if (!Double.isNaN(restriction.counted())) {
      return restriction.counted();
    }
    if (sum.hits() >= ENOUGH_HITS) {
      return sum.rows();
    }
    double weight = meanWeight(sum.hits() > 0 ? sum : step(0).sum());
    double prior =
        restriction.expected() > 0
            ? restriction.expected()
            : steps.length == 2 ? plannerRows : Double.NaN;
    return Double.isNaN(prior)
        ? Math.max(sum.rows(), UNSEEN_HITS * weight)
        : blend(prior, sum.rows(), sum.hits(), weight);
  }

  private double together(int set, Weights.Sum sum) {
    double rows = calibrated(set, sum);
    if (sum.hits() >= ENOUGH_HITS) {
      return rows;
    }
    int first = strictest(set);
    int second = strictest(set & ~first);
    Step one = step(set & ~first);
    Step other = step(set & ~second);
    double rest = step(set & ~first & ~second).rows();
    double most = Math.min(one.rows(), other.rows());
    double prior = rest > 0 ? Math.min(most, one.rows() * other.rows() / rest) : 0;
    // Recent and rare rows are sampled more densely, and a hit would be as dense as either step.
    double weight =
        sum.hits() > 0 ? meanWeight(sum) : Math.min(meanWeight(one.sum()), meanWeight(other.sum()));
    return Math.max(sum.hits(), Math.min(most, blend(prior, rows, sum.hits(), weight)));
  }

  /** Corrects a sum by the error that the sample makes on a key whose true rows are known. */
  private double calibrated(int set, Weights.Sum sum) {
    Step key = null;
    for (int i = 0; i < restrictions.size(); i++) {
      if ((set >> i & 1) == 1 && !Double.isNaN(restrictions.get(i).counted())) {
        Step step = step(1 << i);
        key = key == null || step.rows() < key.rows() ? step : key;
      }
    }
    if (key == null || key.sum().variance() == 0) {
      return sum.rows();
    }
    double error = key.rows() - key.sum().rows();
    double rows = sum.rows() + error * sum.variance() / key.sum().variance();
    return Math.min(key.rows(), Math.max(sum.hits(), rows));
  }

  private int strictest(int set) {
    int best = Integer.lowestOneBit(set);
    for (int rest = set; rest != 0; rest &= rest - 1) {
      int one = Integer.lowestOneBit(rest);
      best = step(one).rows() < step(best).rows() ? one : best;
    }
    return best;
  }

  private double meanWeight(Weights.Sum sum) {
    Weights.Sum known = sum.hits() > 0 ? sum : step(0).sum();
    return known.rows() / Math.max(1, known.hits());
  }

  private static double blend(double prior, double rows, int hits, double weight) {
    double share = priorShare(prior / weight, hits);
    return share * prior + (hits == 0 ? 0 : (1 - share) * rows);
  }

  /**
   * Returns the weight that a prior keeps against the hits. It counts as one hit, against as many
   * as it led one to expect, or as were found if those are more. No hit where several were expected
   * mostly means that the conditions exclude each other, so then it keeps less.
   */
  static double priorShare(double expectedHits, int hits) {
    double share = 1 / (1 + Math.max(expectedHits, hits - 1));
    return hits == 0 && expectedHits > SEVERAL_HITS
        ? share * Math.sqrt(SEVERAL_HITS / expectedHits)
        : share;
  }
}
