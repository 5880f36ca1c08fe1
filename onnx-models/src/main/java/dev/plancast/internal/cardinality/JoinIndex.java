package dev.plancast.internal.cardinality;

import dev.plancast.internal.sample.Bits;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Weights;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** For each sampled row of one table, its partners in another. Immutable. */
final class JoinIndex {

  /** Which of a row's partners are sure to be in the sample. */
  enum Coverage {
    /** None: the tables were sampled apart. */
    NONE,
    /** The other table is sampled whole. */
    ALL,
    /** The row's parent is there, if the row has a weight. */
    PARENT,
    /** The partners are the row's children, which were sampled with their parent. */
    CHILDREN,
    /** Both tables were sampled as children of the same parents. */
    SIBLINGS,
    /** The partners were sampled as another table's children, so a key has all of them or none. */
    BY_KEY
  }

  /**
   * Where the partners of some rows are, with one element for each row.
   *
   * @param first the position of its first partner, for {@link #partner}
   * @param sampled how many partners it has in the other sample
   * @param hasAll whether it has no others
   */
  record Ranges(int[] rows, int[] groups, int[] first, int[] sampled, boolean[] hasAll) {}

  /** Below this many sampled pairs, they can't show that key counts are incomplete. */
  private static final int FEW_PAIRS = 10;

  /** Added to the pairs that were found, so that finding none doesn't mean that there are none. */
  private static final double PRIOR_PAIRS = 0.5;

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
      int group = weight > 0 ? group(row) : KeyGroups.NULL_KEY;
      if (group != KeyGroups.NULL_KEY) {
        rows += weight;
        sampledPairs += groups.sampled(group) - (self ? 1 : 0);
        weightedPairs += weight * othersWeight(row, group);
        countedPairs += weight * groups.total(group);
        if (wasLookedFor(row, group)) {
          coveredRows += weight;
          coveredPairs += weight * groups.sampled(group);
        }
      }
    }
    // Counts are kept for the joins that training knew. For another join they miss most values.
    counted = !isByKey() && countedPairs >= (sampledPairs < FEW_PAIRS ? 0 : weightedPairs / 2);
    meanFanOut =
        coveredRows > 0
            ? (coveredPairs + PRIOR_PAIRS) / coveredRows
            : (weightedPairs + PRIOR_PAIRS * rows / Math.max(1, fromKey.table().size()) / fraction)
                / Math.max(1, rows);
  }

  /**
   * Looks up many rows. Nearly every read misses the processor's caches, and a short loop for each
   * step lets it wait for many at once.
   */
  Ranges lookUp(int[] rows) {
    int[] found = codes == null ? rows.clone() : codes.codes(rows);
    for (int i = 0; i < rows.length; i++) {
      found[i] = groupOf[found[i]];
    }
    int[] first = new int[rows.length];
    int[] sampled = new int[rows.length];
    boolean[] hasAll = new boolean[rows.length];
    for (int i = 0; i < rows.length; i++) {
      first[i] = groups.start(found[i]);
      sampled[i] = groups.sampled(found[i]);
      hasAll[i] = hasAll(rows[i]);
    }
    return new Ranges(rows, found, first, sampled, hasAll);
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
    return coverage == Coverage.ALL || Bits.has(complete, row);
  }

  private boolean findsAll(int row) {
    int group = group(row);
    if (group == KeyGroups.NULL_KEY) {
      return true;
    }
    if (groups.sampled(group) > 0) {
      return unique || (isByKey() && to.isWithParent(partner(groups.start(group))));
    }
    return wasLookedFor(row, group);
  }

  /** Returns how many partners the sample lacks, for each row whose weight is above zero. */
  double[] unsampled(Ranges ranges, double[] weights) {
    double[] unsampled = new double[weights.length];
    double mean = Double.NaN;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0 && !ranges.hasAll[i]) {
        mean = Double.isNaN(mean) ? meanFanOut(ranges) : mean;
        int seen = ranges.sampled[i];
        unsampled[i] = fanOut(ranges.rows[i], ranges.groups[i], seen, mean) - seen;
      }
    }
    return unsampled;
  }

  /** Returns the mean number of partners that rows like these have in the whole table. */
  private double meanFanOut(Ranges ranges) {
    if (counted || coverage == Coverage.ALL || coverage == Coverage.PARENT) {
      return meanFanOut;
    }
    double prior = PRIOR_PAIRS / fraction / meanFanOut;
    double partners = 0;
    double known = 0;
    boolean byChance = coverage == Coverage.NONE || coverage == Coverage.BY_KEY;
    for (int i = 0; i < ranges.rows.length; i++) {
      if (wasLookedFor(ranges.rows[i], ranges.groups[i])) {
        partners += ranges.sampled[i] / fraction;
        known += 1 / fraction;
      } else if (byChance) {
        partners += othersWeight(ranges.rows[i], ranges.groups[i]);
        known++;
      }
    }
    return (partners + prior * meanFanOut) / (known + prior);
  }

  /** Returns how many partners a row has in the whole table, given the mean of rows like it. */
  private double fanOut(int row, int group, int seen, double mean) {
    if (unique) {
      double chance = Math.min(1, mean);
      return coverage == Coverage.PARENT
          ? chance
          : chance * (1 - fraction) / (1 - chance * fraction);
    }
    if (counted || groups.isCounted(group)) {
      return Math.max(seen, groups.total(group));
    }
    if (isByKey() && seen == 0) {
      return mean;
    }
    // The posterior mean of a Poisson count under an exponential prior.
    return seen
        + (1 - fraction) * (othersWeight(row, group) * fraction + 1) / (fraction + 1 / mean);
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
  private boolean wasLookedFor(int row, int group) {
    return switch (coverage) {
      case NONE, BY_KEY -> false;
      case ALL -> true;
      case PARENT -> from.of(row) > 0;
      case CHILDREN -> from.of(row) > 0 && !groups.isCounted(group);
      case SIBLINGS -> from.isWithParent(row) && !groups.isCounted(group);
    };
  }

  /**
   * In a join of a key with itself each row meets itself, which is no evidence of more partners.
   */
  private double othersWeight(int row, int group) {
    return Math.max(0, groups.weight(group) - (self ? from.of(row) : 0));
  }
}
