package dev.plancast.internal.sample;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A column's dictionary codes, row by row. A search reads them sliced by bit, and so tests 64 rows
 * in one operation. Each search returns a new array. Safe to share between threads.
 */
final class Codes {

  /** Past this many ranges of codes, one pass over the rows is quicker than a search for each. */
  private static final int MAX_RANGES = 12;

  private final char[] codes;
  private final int highest;

  // Threads that race to build the slices build equal ones.
  private volatile long @Nullable [][] slices;

  Codes(char[] codes, int highest) {
    this.codes = codes;
    this.highest = highest;
  }

  int size() {
    return codes.length;
  }

  int at(int row) {
    return codes[row];
  }

  /** Finds the rows whose code is at least {@code from} and below {@code to}. */
  long[] between(int from, int to) {
    if (from >= to || from > highest) {
      return Bits.none(codes.length);
    }
    if (to == from + 1) {
      return equalTo(from);
    }
    return to > highest ? atLeast(from) : Bits.andNot(atLeast(from), atLeast(to));
  }

  long[] in(BitSet wanted) {
    long[] rows = Bits.none(codes.length);
    int from = wanted.nextSetBit(0);
    if (wanted.cardinality() > MAX_RANGES && ranges(wanted) > MAX_RANGES) {
      byte[] member = new byte[highest + 1];
      wanted.stream().forEach(code -> member[code] = 1);
      for (int row = 0; row < codes.length; row++) {
        rows[row >>> 6] |= (long) member[codes[row]] << row;
      }
      return rows;
    }
    while (from >= 0) {
      int to = wanted.nextClearBit(from);
      Bits.or(rows, between(from, to));
      from = wanted.nextSetBit(to);
    }
    return rows;
  }

  private static int ranges(BitSet wanted) {
    BitSet starts = wanted.get(1, wanted.length());
    starts.andNot(wanted);
    return starts.cardinality();
  }

  private long[] equalTo(int code) {
    long[][] sliced = slices();
    long[] rows = Bits.all(codes.length);
    for (int bit = 0; bit < sliced.length; bit++) {
      rows = (code >> bit & 1) == 1 ? Bits.and(rows, sliced[bit]) : Bits.andNot(rows, sliced[bit]);
    }
    return rows;
  }

  private long[] atLeast(int code) {
    long[][] sliced = slices();
    long[] rows = Bits.all(codes.length);
    for (int bit = Integer.numberOfTrailingZeros(code); bit < sliced.length; bit++) {
      rows = (code >> bit & 1) == 1 ? Bits.and(rows, sliced[bit]) : Bits.or(rows, sliced[bit]);
    }
    return rows;
  }

  private long[][] slices() {
    long[][] sliced = slices;
    if (sliced == null) {
      sliced = new long[width()][];
      for (int bit = 0; bit < sliced.length; bit++) {
        long[] slice = Bits.none(codes.length);
        for (int row = 0; row < codes.length; row++) {
          slice[row >>> 6] |= (long) (codes[row] >> bit & 1) << row;
        }
        sliced[bit] = slice;
      }
      slices = sliced;
    }
    return sliced;
  }

  private int width() {
    return Integer.SIZE - Integer.numberOfLeadingZeros(highest);
  }

  long heapBytes() {
    return 2L * codes.length + width() * (codes.length / 8L + 24);
  }
}
