package dev.plancast.training.evaluate;

import java.util.Arrays;

/** The spread of some q-errors. Immutable. Every figure of an empty one is NaN. */
public final class QErrors {

  private final double[] sorted;

  private QErrors(double[] sorted) {
    this.sorted = sorted;
  }

  public static QErrors of(double[] errors) {
    return new QErrors(Arrays.stream(errors).sorted().toArray());
  }

  public double median() {
    return quantile(0.5);
  }

  /** Unlike a quantile, this moves with every error. */
  public double geometricMean() {
    return Math.exp(Arrays.stream(sorted).map(Math::log).average().orElse(Double.NaN));
  }

  public double p90() {
    return quantile(0.9);
  }

  /** Returns the error that this share stays within, interpolated between neighbours. */
  public double quantile(double share) {
    if (sorted.length == 0) {
      return Double.NaN;
    }
    double position = share * (sorted.length - 1);
    int below = (int) position;
    int above = Math.min(below + 1, sorted.length - 1);
    return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
  }
}
