package dev.plancast.internal.sample;

/** A column's rows in the order of their codes, to find those of a few keys. Immutable. */
final class CodeIndex {

  /** Where each code's rows begin in {@link #rows}, and where the last one's end. */
  private final int[] starts;

  private final int[] rows;

  CodeIndex(Codes codes, int highest) {
    starts = new int[highest + 2];
    rows = new int[codes.size()];
    for (int row = 0; row < rows.length; row++) {
      starts[codes.at(row)]++;
    }
    for (int code = 1; code < starts.length; code++) {
      starts[code] += starts[code - 1];
    }
    for (int row = rows.length - 1; row >= 0; row--) {
      rows[--starts[codes.at(row)]] = row;
    }
  }

  /** Counts the rows whose code is at least {@code from} and below {@code to}. */
  int count(int from, int to) {
    return starts[to] - starts[from];
  }

  /** Adds those rows to a set, and returns it. */
  long[] addTo(long[] bits, int from, int to) {
    for (int i = starts[from]; i < starts[to]; i++) {
      bits[rows[i] >>> 6] |= 1L << rows[i];
    }
    return bits;
  }
}
