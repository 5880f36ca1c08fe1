package dev.plancast.internal.sample;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Sets of rows, one bit for each. An operation changes its first argument. */
public final class Bits {

  private Bits() {}

  static int words(int rows) {
    return (rows + 63) >>> 6;
  }

  static long[] none(int rows) {
    return new long[words(rows)];
  }

  static long[] all(int rows) {
    long[] bits = none(rows);
    Arrays.fill(bits, -1L);
    if (bits.length > 0) {
      bits[bits.length - 1] >>>= -rows & 63;
    }
    return bits;
  }

  public static long[] where(int rows, IntPredicate test) {
    long[] bits = none(rows);
    for (int row = 0; row < rows; row++) {
      bits[row >>> 6] |= (test.test(row) ? 1L : 0L) << row;
    }
    return bits;
  }

  public static long[] and(long[] bits, long[] other) {
    for (int i = 0; i < bits.length; i++) {
      bits[i] &= other[i];
    }
    return bits;
  }

  static long[] andNot(long[] bits, long[] other) {
    for (int i = 0; i < bits.length; i++) {
      bits[i] &= ~other[i];
    }
    return bits;
  }

  static long[] or(long[] bits, long[] other) {
    for (int i = 0; i < bits.length; i++) {
      bits[i] |= other[i];
    }
    return bits;
  }

  public static int count(long[] bits) {
    int count = 0;
    for (long word : bits) {
      count += Long.bitCount(word);
    }
    return count;
  }

  public static boolean has(long[] bits, int row) {
    return (bits[row >>> 6] >>> row & 1) == 1;
  }
}
