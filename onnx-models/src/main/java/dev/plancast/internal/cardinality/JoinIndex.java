package dev.plancast.internal.cardinality;

import dev.plancast.internal.sample.Bits;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Weights;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** For each sampled row of one table, its partners in another. Immutable. */
final class JoinIndex {

  /** What sampling promises of a row's partners. */
  enum Coverage {
    /** Nothing: each had its own chance. */
    NONE,
    /** The other table is sampled whole. */
    ALL,
    /** The row's parent is there, if the row has a weight. */
    PARENT,
    /** Rows with one key were sampled together, and these are their parents. */
    CHILDREN,
    /** Rows with one key were sampled together, and these rows with the same parents. */
    SIBLINGS,
    /** Rows with one key were sampled together, for keys that these rows have by chance. */
    BY_KEY
  }

  /** Below this many sampled pairs, they can't show that key counts are incomplete. */
  private static final int FEW_PAIRS = 10;

  private final KeyGroups groups;
  private final Coverage coverage;
  private final Weights from;
  private final Weights to;

  /** A key of one column is looked up by its code, which takes less memory than by its row. */
  private final @Nullable ColumnSample codes;

  private final int[] groupOf;

  /** The rows for which {@link #hasAll} holds, one bit each, since a walk asks it of every row. */
  private final long[] complete;

  private final double fraction;
  private final double meanFanOut;
  private final boolean counted;
  private final boolean unique;
  private final boolean self;

  JoinIndex(
      KeyGroups.Key fromKey,
      KeyGroups.Key toKey,
      KeyGroups groups,
      Coverage coverage,
      KeyHashes hashes) {
    this.groups = groups;
    this.coverage = coverage;
    self = fromKey.equals(toKey);
    from = fromKey.table().weights();
    to = toKey.table().weights();
    ColumnSample only = fromKey.columns().size() == 1 ? fromKey.columns().get(0) : null;
    codes = only;
    long[] keys = only != null ? hashes.ofCodes(only) : hashes.ofRows(fromKey);
    groupOf = new int[keys.length];
    Arrays.setAll(groupOf, i -> groups.find(keys[i]));
    Weights.Sum all = to.sum(null);
    fraction = all.hits() / Math.max(1, all.rows());
    unique = toKey.table().table().isUnique(toKey.names());

    complete =
        coverage == Coverage.ALL ? new long[0] : Bits.where(fromKey.table().size(), this::findsAll);

    double rows = 0;
    double sampledPairs = 0;
    double weightedPairs = 0;
    double countedPairs = 0;
    double coveredRows = 0;
    double coveredPairs = 0;
    for (int row = 0; row < fromKey.table().size(); row++) {
      double weight = from.of(row);
      if (weight > 0 && group(row) != KeyGroups.NULL_KEY) {
        rows += weight;
        sampledPairs += sampled(row) - (self ? 1 : 0);
        weightedPairs += weight * othersWeight(row);
        countedPairs += weight * groups.total(group(row));
        coveredRows += isPromised(row) ? weight : 0;
        coveredPairs += isPromised(row) ? weight * sampled(row) : 0;
      }
    }
    // Counts are kept for the joins that training knew. For another join they miss most values.
    counted = !isByKey() && countedPairs >= (sampledPairs < FEW_PAIRS ? 0 : weightedPairs / 2);
    meanFanOut =
        coveredRows > 0
            ? (coveredPairs + 0.5) / coveredRows
            : (weightedPairs + 0.5 * rows / Math.max(1, fromKey.table().size()) / fraction)
                / Math.max(1, rows);
  }

  /** Returns how many partners a row has in the other sample. */
  int sampled(int row) {
    return groups.sampled(group(row));
  }

  /** Returns the position of a row's first partner, for {@link #partner}. */
  int start(int row) {
    return groups.start(group(row));
  }

  int partner(int position) {
    return groups.row(position);
  }

  /** Tells whether all of a row's partners are in the sample. */
  boolean hasAll(int row) {
    return coverage == Coverage.ALL || (complete[row >>> 6] & 1L << row) != 0;
  }

  private boolean findsAll(int row) {
    if (group(row) == KeyGroups.NULL_KEY) {
      return true;
    }
    if (sampled(row) > 0) {
      return unique || (isByKey() && to.isWithParent(partner(start(row))));
    }
    return isPromised(row);
  }

  /** Returns how many partners the sample lacks, for each row whose weight is above zero. */
  double[] unsampled(int[] rows, double[] weights) {
    double[] unsampled = new double[rows.length];
    double mean = Double.NaN;
    for (int i = 0; i < rows.length; i++) {
      if (weights[i] > 0 && !hasAll(rows[i])) {
        mean = Double.isNaN(mean) ? meanFanOut(rows) : mean;
        unsampled[i] = fanOut(rows[i], mean) - sampled(rows[i]);
      }
    }
    return unsampled;
  }

  /** Returns the mean number of partners that rows like these have in the whole table. */
  private double meanFanOut(int[] rows) {
    if (counted || coverage == Coverage.ALL || coverage == Coverage.PARENT) {
      return meanFanOut;
    }
    double prior = 0.5 / fraction / meanFanOut;
    double partners = 0;
    double known = 0;
    boolean byChance = coverage == Coverage.NONE || coverage == Coverage.BY_KEY;
    for (int row : rows) {
      boolean promised = isPromised(row);
      partners += promised ? sampled(row) / fraction : byChance ? othersWeight(row) : 0;
      known += promised ? 1 / fraction : byChance ? 1 : 0;
    }
    return (partners + prior * meanFanOut) / (known + prior);
  }

  /** Returns how many partners a row has in the whole table, given the mean of rows like it. */
  private double fanOut(int row, double mean) {
    int seen = sampled(row);
    if (unique) {
      double chance = Math.min(1, mean);
      return coverage == Coverage.PARENT
          ? chance
          : chance * (1 - fraction) / (1 - chance * fraction);
    }
    if (counted || groups.isCounted(group(row))) {
      return Math.max(seen, groups.total(group(row)));
    }
    if (isByKey() && seen == 0) {
      return mean;
    }
    // The posterior mean of a Poisson count under an exponential prior.
    return seen + (1 - fraction) * (othersWeight(row) * fraction + 1) / (fraction + 1 / mean);
  }

  long heapBytes() {
    return 4L * groupOf.length + 8L * complete.length;
  }

  private int group(int row) {
    return groupOf[codes == null ? row : codes.code(row)];
  }

  private boolean isByKey() {
    return coverage == Coverage.CHILDREN
        || coverage == Coverage.SIBLINGS
        || coverage == Coverage.BY_KEY;
  }

  /** Tells whether a row's partners were looked for. Those of a counted, heavy key weren't. */
  private boolean isPromised(int row) {
    return switch (coverage) {
      case NONE, BY_KEY -> false;
      case ALL -> true;
      case PARENT -> from.of(row) > 0;
      case CHILDREN -> from.of(row) > 0 && !groups.isCounted(group(row));
      case SIBLINGS -> from.isWithParent(row) && !groups.isCounted(group(row));
    };
  }

  /**
   * In a join of a key with itself each row meets itself, which is no evidence of more partners.
   */
  private double othersWeight(int row) {
    return Math.max(0, groups.weight(group(row)) - (self ? from.of(row) : 0));
  }
}
