package dev.plancast.benchmarks.inference;

import dev.plancast.training.evaluate.QErrors;
import java.util.List;
import java.util.concurrent.Callable;

/** Times pieces of work against each other. */
final class Stopwatch {

  /** Keeps results alive, so that the compiler can't drop the work. */
  @SuppressWarnings("UnusedVariable")
  private static volatile Object sink = "";

  private Stopwatch() {}

  static double micros(Callable<?> work) throws Exception {
    long start = System.nanoTime();
    sink = work.call();
    return (System.nanoTime() - start) / 1e3;
  }

  /**
   * Runs two pieces of work in turn, and returns the median of the first's time over the second's.
   */
  static double ratio(int rounds, Callable<?> first, Callable<?> second) throws Exception {
    double[] ratios = new double[rounds];
    for (int round = 0; round < rounds; round++) {
      ratios[round] = micros(first) / micros(second);
    }
    return QErrors.of(ratios).median();
  }

  static double median(List<Double> values) {
    return QErrors.of(values.stream().mapToDouble(Double::doubleValue).toArray()).median();
  }
}
