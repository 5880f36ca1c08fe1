package dev.plancast.internal.cardinality;

import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.KeyCounts;
import dev.plancast.internal.sample.TableSample;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table's sampled rows, grouped by a key, and each group's rows in the whole table. Immutable.
 */
final class KeyGroups {

  /** Some columns of a table. Samples compare by identity. */
  record Key(TableSample table, List<ColumnSample> columns) {}

  /** The group of a key with a NULL in it, which has no rows anywhere. */
  static final int NULL_KEY = 0;

  /** The group of every key that isn't known here. */
  private static final int UNSEEN_KEY = 1;

  /** An open-addressed table. A slot holds 32 bits of a key's hash, and below them its group. */
  private final long[] slots;

  private final int[] starts;
  private final char[] rows;
  private final float @Nullable [] totals;
  private int groups = UNSEEN_KEY + 1;

  KeyGroups(Key key, KeyHashes hashes) {
    long[] keys = hashes.ofRows(key.columns(), key.table().size());
    ColumnSample first = key.columns().get(0);
    boolean single = key.columns().size() == 1;
    KeyCounts counts = single ? first.counts().orElse(null) : null;
    int most = (single ? first.distinct() : keys.length) + (counts == null ? 0 : counts.size());
    slots = new long[most + most / 4 + 1];

    int[] groupOfRow = new int[keys.length];
    Arrays.setAll(groupOfRow, row -> add(keys[row]));
    totals = counts == null ? null : totals(counts, most);
    starts = new int[groups + 1];
    rows = sortByGroup(groupOfRow);
  }

  int find(long hash) {
    return hash == KeyHashes.NULL ? NULL_KEY : Math.max(UNSEEN_KEY, (int) slots[slot(hash)]);
  }

  /** Returns the position of a group's first sampled row, for {@link #row}. */
  int start(int group) {
    return starts[group];
  }

  int sampled(int group) {
    return starts[group + 1] - starts[group];
  }

  int row(int position) {
    return rows[position];
  }

  /** Returns a group's rows in the whole table, or NaN if this key wasn't counted. */
  double total(int group) {
    return totals == null ? Double.NaN : totals[group];
  }

  private int add(long hash) {
    if (find(hash) == UNSEEN_KEY) {
      slots[slot(hash)] = (hash << 32) | groups++;
    }
    return find(hash);
  }

  private int slot(long hash) {
    int slot = (int) (((hash >>> 32) * slots.length) >>> 32);
    while (slots[slot] != 0 && (int) (slots[slot] >>> 32) != (int) hash) {
      slot = slot + 1 == slots.length ? 0 : slot + 1;
    }
    return slot;
  }

  private float[] totals(KeyCounts counts, int most) {
    float[] byGroup = new float[groups + most];
    Arrays.fill(byGroup, UNSEEN_KEY, byGroup.length, (float) counts.otherwise());
    counts.forEach((text, count) -> byGroup[add(KeyHashes.of(text))] = (float) count);
    return Arrays.copyOf(byGroup, groups);
  }

  private char[] sortByGroup(int[] groupOfRow) {
    for (int group : groupOfRow) {
      starts[group + 1] += group == NULL_KEY ? 0 : 1;
    }
    for (int group = 0; group < groups; group++) {
      starts[group + 1] += starts[group];
    }
    int[] next = starts.clone();
    char[] sorted = new char[starts[groups]];
    for (int row = 0; row < groupOfRow.length; row++) {
      if (groupOfRow[row] != NULL_KEY) {
        sorted[next[groupOfRow[row]]++] = (char) row;
      }
    }
    return sorted;
  }
}
