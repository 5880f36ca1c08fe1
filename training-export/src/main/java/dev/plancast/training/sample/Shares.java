package dev.plancast.training.sample;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Shares out a quantity. */
final class Shares {

  private Shares() {}

  /** Shares a total in proportion to claims. What one can't take is shared among the others. */
  static double[] of(double total, double[] claims, double[] most) {
    double[] shares = new double[claims.length];
    double left = total;
    double claimed = Arrays.stream(claims).sum();
    List<Integer> smallestFirst =
        IntStream.range(0, claims.length)
            .filter(i -> claims[i] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> most[i] / claims[i]))
            .toList();
    for (int i : smallestFirst) {
      shares[i] = Math.max(0, Math.min(most[i], left * claims[i] / Math.max(claimed, claims[i])));
      left -= shares[i];
      claimed -= claims[i];
    }
    return shares;
  }
}
