package dev.plancast.internal.sample;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * For how many of a table's rows each sampled row stands. Rows of equal weight are stored together,
 * so that a set of rows is weighed by counting bits. Immutable.
 */
public final class Weights {
  /** A byte numbers the strata. */
  public static final int MAX_STRATA = Byte.MAX_VALUE;

  /**
   * Consecutive rows that had one chance of being sampled, in random order.
   *
   * @param weight the inverse of that chance, or 0 for rows that are there only because a sampled
   *     row refers to them
   * @param withParent whether they were taken as all the children of sampled parents
   */
  public record Stratum(int size, double weight, boolean withParent) {}

  /**
   * What some sampled rows add up to.
   *
   * @param hits how many of them have a weight
   * @param rows the table's rows that they stand for
   * @param variance the sampling variance of {@code rows}
   */
  public record Sum(int hits, double rows, double variance) {}

  private final List<Stratum> strata;
  private final double[] weights;
  private final int[] starts;

  /** The stratum of every 64th row, which unlike that of each row fits the processor's cache. */
  private final byte[] stratumOfWord;

  private final Sum all;

  public Weights(List<Stratum> strata) {
    if (strata.isEmpty() || strata.size() > MAX_STRATA) {
      throw new IllegalArgumentException("A sample has 1 to " + MAX_STRATA + " strata");
    }
    this.strata = List.copyOf(strata);
    weights = strata.stream().mapToDouble(Stratum::weight).toArray();
    starts = new int[strata.size() + 1];
    for (int i = 0; i < strata.size(); i++) {
      starts[i + 1] = starts[i] + strata.get(i).size();
    }
    stratumOfWord = new byte[Bits.words(size())];
    for (int i = 1; i < strata.size(); i++) {
      Arrays.fill(stratumOfWord, Bits.words(starts[i]), Bits.words(starts[i + 1]), (byte) i);
    }
    all = addUp(null);
  }

  /** Returns the weights of rows that all had one chance. */
  static Weights even(int size, double tableRows) {
    return new Weights(
        List.of(new Stratum(size, Math.max(1, tableRows / Math.max(1, size)), false)));
  }

  public List<Stratum> strata() {
    return strata;
  }

  /** Returns a stratum's first row. */
  public int start(int stratum) {
    return starts[stratum];
  }

  public double of(int row) {
    return weights[stratum(row)];
  }

  public boolean isWithParent(int row) {
    return strata.get(stratum(row)).withParent();
  }

  /** Adds up a set of rows, or for null all rows. */
  public Sum sum(long @Nullable [] bits) {
    return bits == null ? all : addUp(bits);
  }

  private Sum addUp(long @Nullable [] bits) {
    int hits = 0;
    double rows = 0;
    double variance = 0;
    for (int i = 0; i < weights.length; i++) {
      int count = weights[i] == 0 ? 0 : count(bits, i);
      hits += count;
      rows += count * weights[i];
      variance += count * weights[i] * (weights[i] - 1);
    }
    return new Sum(hits, rows, variance);
  }

  /** Counts the rows of a set, or for null all rows, that are in a stratum. */
  public int count(long @Nullable [] bits, int stratum) {
    int from = starts[stratum];
    int to = starts[stratum + 1];
    if (bits == null || from == to) {
      return to - from;
    }
    int first = from >>> 6;
    int last = (to - 1) >>> 6;
    int count = 0;
    for (int word = first; word <= last; word++) {
      count += Long.bitCount(bits[word]);
    }
    long before = bits[first] & ~(-1L << from);
    long after = bits[last] & ~(-1L >>> -to);
    return count - Long.bitCount(before) - Long.bitCount(after);
  }

  int size() {
    return starts[starts.length - 1];
  }

  long heapBytes() {
    return stratumOfWord.length;
  }

  private int stratum(int row) {
    int stratum = stratumOfWord[row >>> 6];
    while (row >= starts[stratum + 1]) {
      stratum++;
    }
    return stratum;
  }
}
