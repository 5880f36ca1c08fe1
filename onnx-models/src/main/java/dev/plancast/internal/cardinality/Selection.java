package dev.plancast.internal.cardinality;

import dev.plancast.internal.sample.TableSample;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The sampled rows of a table that pass a scan's conditions. Immutable.
 *
 * @param bits null when every row passes
 * @param share the estimated share of the whole table that passes, which is above zero even when no
 *     sampled row does, unless the sample is the whole table
 */
record Selection(TableSample sample, long @Nullable [] bits, int hits, double share) {

  /** What no hit in a partial sample is taken for: a little under one. */
  private static final double UNSEEN = 0.6;

  /**
   * Makes a selection. One hit or none only caps the planner's figure, unless the sample is whole.
   */
  static Selection of(TableSample sample, long @Nullable [] bits, double plannerRows) {
    if (bits == null) {
      return new Selection(sample, null, sample.size(), 1);
    }
    int hits = 0;
    for (long word : bits) {
      hits += Long.bitCount(word);
    }
    double share = (double) hits / sample.size();
    if (hits <= 1 && !sample.complete()) {
      share = Math.min(Math.max(UNSEEN, hits) / sample.size(), plannerRows / tableRows(sample));
    }
    return new Selection(sample, bits, hits, share);
  }

  static double tableRows(TableSample sample) {
    return sample.complete() ? sample.size() : Math.max(sample.size(), sample.table().rows());
  }

  double rows() {
    return share * tableRows(sample);
  }

  Count count() {
    return new Count(rows(), hits, sample.complete() || bits == null);
  }

  boolean passes(int row) {
    return bits == null || (bits[row >>> 6] & (1L << row)) != 0;
  }

  /** Returns the first passing rows. A sample is in random order, so they are a sample too. */
  int[] first(int most) {
    int[] rows = new int[Math.min(most, hits)];
    if (bits == null) {
      Arrays.setAll(rows, row -> row);
      return rows;
    }
    int found = 0;
    for (int word = 0; found < rows.length; word++) {
      for (long rest = bits[word]; rest != 0 && found < rows.length; rest &= rest - 1) {
        rows[found++] = (word << 6) + Long.numberOfTrailingZeros(rest);
      }
    }
    return rows;
  }
}
