package dev.plancast.internal.cardinality;

import dev.plancast.internal.sample.ColumnSample;
import java.util.List;

/** For each sampled row of one table, its partners in another. Immutable. */
final class JoinIndex {

  private final KeyGroups groups;
  private final int[] groupOfRow;
  private final double fraction;
  private final double meanFanOut;
  private final boolean counted;
  private final boolean unique;
  private final boolean self;

  /** Links rows, given as the hashes of their keys, to the groups of another table's key. */
  JoinIndex(long[] keys, KeyGroups.Key to, KeyGroups groups, boolean self) {
    this.self = self;
    this.groups = groups;
    groupOfRow = new int[keys.length];
    double sampledPairs = 0;
    double countedPairs = 0;
    for (int row = 0; row < keys.length; row++) {
      groupOfRow[row] = groups.find(keys[row]);
      sampledPairs += others(row);
      countedPairs += groups.total(groupOfRow[row]);
    }
    fraction = to.table().size() / Selection.tableRows(to.table());
    meanFanOut = (sampledPairs + 0.5) / fraction / keys.length;
    // Counts are kept for the joins that training knew. For another join they miss most values.
    counted = countedPairs >= (sampledPairs < 10 ? 0 : 0.5 * sampledPairs / fraction);
    List<String> names = to.columns().stream().map(ColumnSample::name).toList();
    unique = to.table().table().uniqueKeys().stream().anyMatch(names::containsAll);
  }

  /** Returns how many partners a row has in the other sample. */
  int sampled(int row) {
    return groups.sampled(groupOfRow[row]);
  }

  /** Returns the position of a row's first partner, for {@link #partner}. */
  int start(int row) {
    return groups.start(groupOfRow[row]);
  }

  int partner(int position) {
    return groups.row(position);
  }

  /** Returns the mean number of partners that these rows have in the whole table. */
  double meanFanOut(int[] rows) {
    if (counted || fraction >= 1) {
      return meanFanOut;
    }
    double seen = 0;
    for (int row : rows) {
      seen += others(row);
    }
    return (seen + 0.5) / (rows.length * fraction + 0.5 / meanFanOut);
  }

  /** Returns how many partners a row has in the whole table, given the mean of rows like it. */
  double fanOut(int row, double mean) {
    int seen = sampled(row);
    if (fraction >= 1 || groupOfRow[row] == KeyGroups.NULL_KEY || (unique && seen > 0)) {
      return seen;
    }
    if (counted) {
      return Math.max(seen, groups.total(groupOfRow[row]));
    }
    if (unique) {
      double chance = Math.min(1, mean);
      return chance * (1 - fraction) / (1 - chance * fraction);
    }
    // The posterior mean of a Poisson count under an exponential prior.
    return seen + (1 - fraction) * (others(row) + 1) / (fraction + 1 / mean);
  }

  /**
   * In a join of a key with itself each row meets itself, which is no evidence of more partners.
   */
  private int others(int row) {
    return Math.max(0, sampled(row) - (self ? 1 : 0));
  }
}
