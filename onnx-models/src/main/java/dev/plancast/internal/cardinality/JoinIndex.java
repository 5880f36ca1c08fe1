package dev.plancast.internal.cardinality;

import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.KeyCounts;
import dev.plancast.internal.sample.TableSample;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** For each sampled row of one table, its sampled partners in another. Immutable. */
final class JoinIndex {

  /** The columns that are equal, pair by pair. Samples compare by identity. */
  record Key(
      TableSample from,
      List<ColumnSample> fromColumns,
      TableSample to,
      List<ColumnSample> toColumns) {}

  /** The group of a row with a NULL key, which has no partner anywhere. */
  private static final int NULL_KEY = 0;

  /** The group of a row whose key isn't in the other sample. */
  private static final int UNSEEN_KEY = 1;

  private final int[] groupOfRow;
  private final int[] groupStart;
  private final int[] partners;
  private final ColumnSample firstColumn;
  private final float @Nullable [] totalByCode;
  private final double fraction;
  private final double meanFanOut;
  private final boolean unique;

  JoinIndex(Key key) {
    Map<Long, Integer> groups = new HashMap<>();
    int[] groupOfPartner = new int[key.to().size()];
    long[] toKeys = keys(key.toColumns(), key.toColumns(), key.to().size());
    for (int row = 0; row < toKeys.length; row++) {
      if (toKeys[row] > UNSEEN_KEY) {
        groupOfPartner[row] = groups.computeIfAbsent(toKeys[row], unused -> groups.size() + 2);
      }
    }
    groupStart = new int[groups.size() + 3];
    partners = sortByGroup(groupOfPartner, groupStart);

    long[] fromKeys = keys(key.fromColumns(), key.toColumns(), key.from().size());
    groupOfRow = new int[fromKeys.length];
    double pairs = 0;
    for (int row = 0; row < fromKeys.length; row++) {
      groupOfRow[row] =
          fromKeys[row] == NULL_KEY ? NULL_KEY : groups.getOrDefault(fromKeys[row], UNSEEN_KEY);
      pairs += sampled(row);
    }
    fraction = key.to().size() / Selection.tableRows(key.to());
    meanFanOut = (pairs + 0.5) / fraction / fromKeys.length;
    firstColumn = key.fromColumns().get(0);
    totalByCode = totals(key, pairs);
    List<String> names = key.toColumns().stream().map(ColumnSample::name).toList();
    unique = key.to().table().uniqueKeys().stream().anyMatch(names::containsAll);
  }

  /** Returns how many partners a row has in the other sample. */
  int sampled(int row) {
    return groupStart[groupOfRow[row] + 1] - groupStart[groupOfRow[row]];
  }

  /** Returns the position of a row's first partner, for {@link #partner}. */
  int start(int row) {
    return groupStart[groupOfRow[row]];
  }

  int partner(int position) {
    return partners[position];
  }

  /** Returns the mean number of partners that these rows have in the whole table. */
  double meanFanOut(int[] rows) {
    double seen = 0;
    for (int row : rows) {
      seen += sampled(row);
    }
    return (seen + 0.5) / (rows.length * fraction + 0.5 / meanFanOut);
  }

  /** Returns how many partners a row has in the whole table, given the mean of rows like it. */
  double fanOut(int row, double mean) {
    int seen = sampled(row);
    if (fraction >= 1 || groupOfRow[row] == NULL_KEY || (unique && seen > 0)) {
      return seen;
    }
    if (totalByCode != null) {
      return Math.max(seen, totalByCode[firstColumn.code(row)]);
    }
    if (unique) {
      double chance = Math.min(1, mean);
      return chance * (1 - fraction) / (1 - chance * fraction);
    }
    // The posterior mean of a Poisson count under an exponential prior.
    return seen + (1 - fraction) * (seen + 1) / (fraction + 1 / mean);
  }

  /** Gives each row a number for its key, in terms of the other table's codes. */
  private static long[] keys(List<ColumnSample> columns, List<ColumnSample> others, int size) {
    long[] keys = new long[size];
    Arrays.fill(keys, UNSEEN_KEY + 1);
    for (int i = 0; i < columns.size(); i++) {
      ColumnSample column = columns.get(i);
      ColumnSample other = others.get(i);
      int[] translated = new int[column.distinct() + 1];
      for (int code = 1; code < translated.length; code++) {
        translated[code] = column == other ? code : other.find(column.text(code));
      }
      for (int row = 0; row < size; row++) {
        int code = column.code(row);
        if (code == 0) {
          keys[row] = NULL_KEY;
        } else if (keys[row] > UNSEEN_KEY) {
          long mixed = (keys[row] * 0x9E3779B97F4A7C15L + translated[code]) << 2 >>> 1;
          keys[row] = translated[code] == 0 ? UNSEEN_KEY : Math.max(2, mixed);
        }
      }
    }
    return keys;
  }

  private static int[] sortByGroup(int[] groupOfRow, int[] start) {
    for (int group : groupOfRow) {
      if (group != NULL_KEY) {
        start[group + 1]++;
      }
    }
    Arrays.parallelPrefix(start, Integer::sum);
    int[] next = start.clone();
    int[] sorted = new int[start[start.length - 1]];
    for (int row = 0; row < groupOfRow.length; row++) {
      if (groupOfRow[row] != NULL_KEY) {
        sorted[next[groupOfRow[row]]++] = row;
      }
    }
    return sorted;
  }

  private float @Nullable [] totals(Key key, double sampledPairs) {
    KeyCounts counts = key.toColumns().get(0).counts().orElse(null);
    if (counts == null || key.toColumns().size() > 1) {
      return null;
    }
    float[] totals = new float[firstColumn.distinct() + 1];
    for (int code = 1; code < totals.length; code++) {
      totals[code] = (float) counts.rows(firstColumn.text(code));
    }
    double pairs = 0;
    for (int row = 0; row < groupOfRow.length; row++) {
      pairs += totals[firstColumn.code(row)];
    }
    // Counts are kept for the joins that training knew. For another join they miss most values.
    return sampledPairs >= 10 && pairs < 0.5 * sampledPairs / fraction ? null : totals;
  }
}
