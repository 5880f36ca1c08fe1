package dev.plancast.internal.sample;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.SoftReference;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A column's dictionary codes, row by row. A search reads them sliced by bit, and so tests 64 rows
 * in one operation. A search for a few of many codes uses an index. Each search returns a new
 * array. Safe to share between threads.
 */
final class Codes {

  /** Past this many ranges of codes, one pass over the rows is quicker than a search for each. */
  private static final int MAX_RANGES = 12;

  /** Examples are kept only if they take at most two bits for each row. */
  private static final int ROWS_PER_KEPT_EXAMPLE = 16;

  /** An index is used for a search that finds at most one row in this many. */
  private static final int ROWS_PER_INDEXED_MATCH = 32;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Each code in {@link #width} bits, with room at the end to read a whole word. */
  private final byte[] packed;

  private final int size;
  private final int highest;
  private final int width;

  // Threads that race to build these build equal ones.
  private volatile int @Nullable [] examples;
  private volatile long @Nullable [][] slices;
  private volatile long @Nullable [] notNull;

  /** It takes several times the room of the codes, so it goes when the heap is short. */
  private volatile SoftReference<@Nullable CodeIndex> index = new SoftReference<>(null);

  Codes(int[] codes, int highest) {
    this.highest = highest;
    size = codes.length;
    width = Integer.SIZE - Integer.numberOfLeadingZeros(highest);
    packed = new byte[size * width / Byte.SIZE + Long.BYTES];
    for (int row = 0, bit = 0; row < size; row++, bit += width) {
      long word = (long) WORD.get(packed, bit >>> 3);
      WORD.set(packed, bit >>> 3, word | (long) codes[row] << (bit & 7));
    }
  }

  int size() {
    return size;
  }

  int at(int row) {
    int bit = row * width;
    return (int) ((long) WORD.get(packed, bit >>> 3) >>> (bit & 7)) & ((1 << width) - 1);
  }

  /** Returns a row that has each code, or -1 for a code that no row has. Callers only read it. */
  int[] examples() {
    int[] rows = examples;
    if (rows == null) {
      rows = new int[highest + 1];
      Arrays.fill(rows, -1);
      for (int row = 0; row < size; row++) {
        rows[at(row)] = row;
      }
      // With many codes this is large, and quick to rebuild beside the work that is done on each.
      examples = highest <= size / ROWS_PER_KEPT_EXAMPLE ? rows : null;
    }
    return rows;
  }

  /** Finds the rows whose code is at least {@code from} and below {@code to}. */
  long[] between(int from, int to) {
    if (from >= to || from > highest) {
      return Bits.none(size);
    }
    if (to == from + 1) {
      CodeIndex keys = from > 0 ? indexFor(1) : null;
      return keys != null && keys.count(from, to) <= size / ROWS_PER_INDEXED_MATCH
          ? keys.addTo(Bits.none(size), from, to)
          : equalTo(from);
    }
    return to > highest ? atLeast(from) : Bits.andNot(atLeast(from), atLeast(to));
  }

  long[] in(BitSet wanted) {
    long[] rows = Bits.none(size);
    int from = wanted.nextSetBit(0);
    CodeIndex keys = from > 0 ? indexFor(wanted.cardinality()) : null;
    if (keys != null) {
      for (int code = from; code >= 0; code = wanted.nextSetBit(code + 1)) {
        keys.addTo(rows, code, code + 1);
      }
      return rows;
    }
    if (wanted.cardinality() > MAX_RANGES && ranges(wanted) > MAX_RANGES) {
      byte[] member = new byte[highest + 1];
      wanted.stream().forEach(code -> member[code] = 1);
      for (int row = 0; row < size; row++) {
        rows[row >>> 6] |= (long) member[at(row)] << row;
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

  /** Returns the index, if so many codes are a small share of all. */
  private @Nullable CodeIndex indexFor(int codes) {
    if (codes > highest / ROWS_PER_INDEXED_MATCH) {
      return null;
    }
    CodeIndex known = index.get();
    if (known == null) {
      known = new CodeIndex(this, highest);
      index = new SoftReference<>(known);
    }
    return known;
  }

  private static int ranges(BitSet wanted) {
    BitSet starts = wanted.get(1, wanted.length());
    starts.andNot(wanted);
    return starts.cardinality();
  }

  private long[] equalTo(int code) {
    if (code == 0) {
      return Bits.andNot(Bits.all(size), notNull());
    }
    long[][] sliced = slices();
    long[] rows = Bits.all(size);
    for (int bit = 0; bit < sliced.length; bit++) {
      rows = (code >> bit & 1) == 1 ? Bits.and(rows, sliced[bit]) : Bits.andNot(rows, sliced[bit]);
    }
    return rows;
  }

  private long[] atLeast(int code) {
    if (code <= 1) {
      return code == 1 ? notNull().clone() : Bits.all(size);
    }
    long[][] sliced = slices();
    int lowest = Integer.numberOfTrailingZeros(code);
    long[] rows = sliced[lowest].clone();
    for (int bit = lowest + 1; bit < sliced.length; bit++) {
      rows = (code >> bit & 1) == 1 ? Bits.and(rows, sliced[bit]) : Bits.or(rows, sliced[bit]);
    }
    return rows;
  }

  private long[] notNull() {
    long[] rows = notNull;
    if (rows == null) {
      rows = Bits.none(size);
      for (long[] slice : slices()) {
        Bits.or(rows, slice);
      }
      notNull = rows;
    }
    return rows;
  }

  private long[][] slices() {
    long[][] sliced = slices;
    if (sliced == null) {
      sliced = new long[width][Bits.words(size)];
      for (int row = 0; row < size; row++) {
        for (int ones = at(row); ones != 0; ones &= ones - 1) {
          sliced[Integer.numberOfTrailingZeros(ones)][row >>> 6] |= 1L << row;
        }
      }
      slices = sliced;
    }
    return sliced;
  }

  /** Counts the codes twice, since the slices hold the same bits, and a bit for each row's NULL. */
  long heapBytes() {
    return 2L * packed.length + size / Byte.SIZE;
  }
}
