package dev.plancast.internal.cardinality;

import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.KeyCounts;
import dev.plancast.internal.sample.TableSample;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A table's sampled rows, grouped by a key, and each group's rows in the whole table. Immutable.
 */
final class KeyGroups {

  /** Some columns of a table. Samples compare by identity. */
  record Key(TableSample table, List<ColumnSample> columns) {
    static Optional<Key> of(TableSample table, List<String> names) {
      List<ColumnSample> columns =
          names.stream().flatMap(name -> table.column(name).stream()).toList();
      return columns.size() == names.size()
          ? Optional.of(new Key(table, columns))
          : Optional.empty();
    }

    List<String> names() {
      return columns.stream().map(ColumnSample::name).toList();
    }
  }

  /** The group of a key with a NULL in it, which has no rows anywhere. */
  static final int NULL_KEY = 0;

  /** The group of every key that isn't known here. */
  private static final int UNSEEN_KEY = 1;

  /** An open-addressed table. A slot holds 32 bits of a key's hash, and below them its group. */
  private final long[] slots;

  private final int[] starts;
  private final int[] rows;
  private final float @Nullable [] totals;
  private final BitSet counted = new BitSet();
  private final float[] weights;
  private int groups = UNSEEN_KEY + 1;

  KeyGroups(Key key, KeyHashes hashes) {
    long[] keys = hashes.ofRows(key);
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
    weights = new float[groups];
    for (int row : rows) {
      weights[groupOfRow[row]] += (float) key.table().weights().of(row);
    }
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

  /** Tells whether a group has a count of its own, and not the mean of the rare ones. */
  boolean isCounted(int group) {
    return counted.get(group);
  }

  /** Returns for how many of the table's rows a group's sampled rows stand. */
  double weight(int group) {
    return weights[group];
  }

  long heapBytes() {
    return 8L * slots.length + 4L * rows.length + (totals == null ? 8L : 12L) * groups;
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
    counts.forEach(
        (text, count) -> {
          int group = add(KeyHashes.of(text));
          byGroup[group] = (float) count;
          counted.set(group);
        });
    return Arrays.copyOf(byGroup, groups);
  }

  private int[] sortByGroup(int[] groupOfRow) {
    for (int group : groupOfRow) {
      starts[group + 1] += group == NULL_KEY ? 0 : 1;
    }
    for (int group = 0; group < groups; group++) {
      starts[group + 1] += starts[group];
    }
    int[] next = starts.clone();
    int[] sorted = new int[starts[groups]];
    for (int row = 0; row < groupOfRow.length; row++) {
      if (groupOfRow[row] != NULL_KEY) {
        sorted[next[groupOfRow[row]]++] = row;
      }
    }
    return sorted;
  }
}
