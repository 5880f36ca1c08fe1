package dev.plancast.internal.observe.learn;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Notices when the model's median error has risen well above its best so far. For one thread. */
final class ErrorTrend {

  static final int WINDOW = 50;

  /** What a trained model can be expected to do, before any run has shown it. */
  private static final double TRAINED = 1.5;

  /** A median q-error up to this is never reported. */
  private static final double TOLERABLE = 2;

  /** Nor is one below this many times the best so far. */
  private static final double RISE = 1.5;

  private final double[] window = new double[WINDOW];
  private int size;
  private double best;
  private boolean wasHigh;

  ErrorTrend(boolean trained) {
    this.best = trained ? TRAINED : Double.POSITIVE_INFINITY;
  }

  /** Tells whether the error of the last whole window was high. */
  boolean isHigh() {
    return wasHigh;
  }

  /** Takes the log of an error, and describes the rise if it has lasted for two windows. */
  Optional<String> add(double error) {
    window[size++] = Math.abs(error);
    if (size < WINDOW) {
      return Optional.empty();
    }
    size = 0;
    Arrays.sort(window);
    double median = Math.exp(window[WINDOW / 2]);
    best = Math.min(best, median);
    boolean high = median > Math.max(TOLERABLE, RISE * best);
    boolean lasting = high && wasHigh;
    wasHigh = high;
    return lasting
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "the model's times are typically off by a factor of %.1f, up from %.1f",
                median,
                best))
        : Optional.empty();
  }
}
