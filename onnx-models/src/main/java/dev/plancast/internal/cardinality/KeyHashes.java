package dev.plancast.internal.cardinality;

import dev.plancast.internal.sample.ColumnSample;
import java.util.function.Function;

/** Hashes join keys, so that equal keys of two tables get one number. Threads may share it. */
final class KeyHashes {
  /** The hash of a key with a NULL in it. Every other hash is odd. */
  static final long NULL = 0;

  private static final long SEED = 0x243F6A8885A308D3L;

  private final Function<ColumnSample, long[]> remembered;

  /** Takes a cache of {@link #ofValues}. */
  KeyHashes(Function<ColumnSample, long[]> remembered) {
    this.remembered = remembered;
  }

  /** Returns the hash of each of a column's codes. */
  long[] ofCodes(ColumnSample column) {
    return remembered.apply(column);
  }

  /** Returns the hash of each sampled row's key. */
  long[] ofRows(KeyGroups.Key key) {
    long[] keys = new long[key.table().size()];
    for (int i = 0; i < key.columns().size(); i++) {
      ColumnSample column = key.columns().get(i);
      long[] values = ofCodes(column);
      for (int row = 0; row < keys.length; row++) {
        long value = values[column.code(row)];
        keys[row] =
            i == 0
                ? value
                : value == NULL || keys[row] == NULL ? NULL : mix(mix(keys[row]) + value) | 1;
      }
    }
    return keys;
  }

  /** Returns the hash of a key of one column. */
  static long of(String text) {
    long hash = SEED;
    for (int i = 0; i < text.length(); i++) {
      hash = mix(hash + text.charAt(i));
    }
    return hash | 1;
  }

  static long[] ofValues(ColumnSample column) {
    long[] hashes = new long[column.distinct() + 1];
    for (int code = 1; code < hashes.length; code++) {
      hashes[code] = of(column.text(code));
    }
    return hashes;
  }

  static long mix(long value) {
    long product = value * 0x9E3779B97F4A7C15L;
    return product ^ (product >>> 32);
  }
}
