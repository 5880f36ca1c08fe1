package dev.plancast.internal.cardinality;

import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Weights;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tells how many groups have more than some number of rows, as HAVING asks. */
public final class GroupSizes {
  /** From this many sampled rows on, their weights give a group's size within about a half. */
  private static final int ENOUGH_ROWS = 4;

  /** A group's sampled rows, and their weights. */
  private static final class Group {
    int sampled;
    double weight;
    boolean withParent = true;
  }

  private GroupSizes() {}

  /** Returns the share of groups above a size, if nothing but their mean size is known. */
  public static double shareAbove(double size, double mean) {
    return size < 1 ? 1 : Math.pow(1 - 1 / Math.max(1, mean), Math.floor(size));
  }

  /**
   * Returns the same for the groups of one table's rows. Those whose size the sample shows are
   * counted, and the mean of the others stands for them.
   *
   * @param byParent whether the keys hold that of the parent with which rows were sampled
   */
  static double shareAbove(
      double size, MatchingRows rows, List<ColumnSample> keys, boolean byParent, double groups) {
    Weights weights = rows.sample().weights();
    Map<Long, Group> byKey = new HashMap<>();
    for (int row : rows.pick(rows.hits()).rows()) {
      if (rows.passes(row)) {
        long key = 1;
        for (ColumnSample column : keys) {
          key = KeyHashes.mix(key) + column.code(row);
        }
        Group group = byKey.computeIfAbsent(key, unused -> new Group());
        group.sampled++;
        group.weight += rows.whole() ? 1 : weights.of(row);
        group.withParent &= byParent && weights.isWithParent(row);
      }
    }
    double above = 0;
    double restGroups = groups;
    double restRows = rows.rows();
    for (Group group : byKey.values()) {
      if (rows.whole() || group.withParent || group.sampled >= ENOUGH_ROWS) {
        double own = group.withParent ? group.sampled : group.weight;
        above += own > size ? group.weight / own : 0;
        restGroups -= group.weight / own;
        restRows -= group.weight;
      }
    }
    double rest =
        restGroups < 1 || restRows < 1 ? 0 : restGroups * shareAbove(size, restRows / restGroups);
    return Math.min(1, (above + rest) / Math.max(1, groups));
  }
}
