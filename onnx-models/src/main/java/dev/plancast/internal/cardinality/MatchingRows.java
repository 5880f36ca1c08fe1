package dev.plancast.internal.cardinality;

import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.Bits;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.internal.sample.Weights;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sampled rows of a table that pass a scan's conditions. Immutable.
 *
 * @param bits null when every row passes
 * @param rows the estimated rows of the table that pass, which may be above 0 without any hit
 * @param whole whether every row of the table that passes is in the sample
 * @param similar with few hits, rows that pass most of the conditions, or null for all rows
 */
record MatchingRows(
    TableSample sample,
    List<Predicate> terms,
    long @Nullable [] bits,
    int hits,
    double rows,
    boolean whole,
    long @Nullable [] similar) {

  /** Fewer hits than this say too little about the rows' partners. */
  static final int FEW_HITS = 8;

  /** Against few hits, all similar rows together count as this many. */
  private static final double SIMILAR_HITS = 3;

  private static final int MOST_SIMILAR = 128;

  /** Some sampled rows, and the share of the selection for which each stands. */
  record Picked(int[] rows, double[] shares) {}

  static MatchingRows all(TableSample sample) {
    Weights.Sum sum = sample.weights().sum(null);
    return new MatchingRows(
        sample, List.of(), null, sum.hits(), sum.rows(), sample.complete(), null);
  }

  static MatchingRows whole(TableSample sample, List<Predicate> terms, long[] bits) {
    int hits = Bits.count(bits);
    return new MatchingRows(sample, terms, bits, hits, hits, true, null);
  }

  /** Samples and sets of rows are large, so a selection is equal only to itself. */
  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(this);
  }

  double share() {
    return bits == null ? 1 : Math.min(1, rows / Math.max(1, sample.tableRows()));
  }

  Count count() {
    return new Count(rows, hits, whole || bits == null);
  }

  boolean passes(int row) {
    return bits == null || Bits.has(bits, row);
  }

  /** Picks about so many rows that stand for all that pass, with similar ones if few do. */
  Picked pick(int most) {
    if (whole) {
      int[] rows = new int[Math.min(most, hits)];
      first(bits, 0, rows, 0, rows.length);
      double[] shares = new double[rows.length];
      Arrays.fill(shares, 1.0 / rows.length);
      return new Picked(rows, shares);
    }
    Picked own = pick(bits, most);
    if (hits >= FEW_HITS || bits == null) {
      return own;
    }
    Picked others = pick(similar, Math.min(most, MOST_SIMILAR));
    int size = own.rows.length + others.rows.length;
    Picked both = new Picked(Arrays.copyOf(own.rows, size), Arrays.copyOf(own.shares, size));
    System.arraycopy(others.rows, 0, both.rows, own.rows.length, others.rows.length);
    System.arraycopy(others.shares, 0, both.shares, own.rows.length, others.rows.length);
    for (int i = 0; i < size; i++) {
      both.shares[i] *= (i < own.rows.length ? hits : SIMILAR_HITS) / (hits + SIMILAR_HITS);
    }
    return both;
  }

  /**
   * Takes each stratum's first rows, since they are in random order, and more where each weighs
   * more.
   */
  private Picked pick(long @Nullable [] among, int most) {
    Weights weights = sample.weights();
    int strata = weights.strata().size();
    int[] found = new int[strata];
    int allFound = 0;
    double allocation = 0;
    double total = 0;
    for (int i = 0; i < strata; i++) {
      double weight = weights.strata().get(i).weight();
      found[i] = weight == 0 ? 0 : weights.count(among, i);
      allFound += found[i];
      allocation += found[i] * Math.sqrt(weight);
      total += found[i] * weight;
    }
    int[] rows = new int[Math.min(allFound, most + strata)];
    double[] shares = new double[rows.length];
    int size = 0;
    for (int i = 0; i < strata; i++) {
      double weight = weights.strata().get(i).weight();
      double fair =
          allFound <= most
              ? found[i]
              : Math.ceil(most * (found[i] * Math.sqrt(weight) / allocation));
      int taken = (int) Math.min(Math.min(found[i], fair), rows.length - size);
      first(among, weights.start(i), rows, size, taken);
      Arrays.fill(shares, size, size + taken, found[i] * weight / taken / total);
      size += taken;
    }
    return new Picked(Arrays.copyOf(rows, size), Arrays.copyOf(shares, size));
  }

  private static void first(long @Nullable [] among, int from, int[] out, int offset, int count) {
    if (among == null) {
      for (int i = 0; i < count; i++) {
        out[offset + i] = from + i;
      }
      return;
    }
    int found = 0;
    for (int word = from >>> 6; found < count; word++) {
      long rest = word == from >>> 6 ? among[word] & -1L << from : among[word];
      for (; rest != 0 && found < count; rest &= rest - 1) {
        out[offset + found++] = (word << 6) + Long.numberOfTrailingZeros(rest);
      }
    }
  }
}
