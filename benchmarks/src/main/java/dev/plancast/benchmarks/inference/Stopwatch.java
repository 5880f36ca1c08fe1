package dev.plancast.benchmarks.inference;

import dev.plancast.training.evaluate.QErrors;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.Callable;

/** Times pieces of work against each other. */
final class Stopwatch {

  private static final double SECOND = 1e6;
  private static final double LONGEST_WARM_UP = 20 * SECOND;
  private static final double IDLE_SHARE = 0.05;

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
   * Repeats work until the compiler has all but stopped, so that it takes no core from a timing.
   */
  static void warmUp(Callable<?> work) throws Exception {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    double compilingShare = 1;
    for (double total = 0; compilingShare > IDLE_SHARE && total < LONGEST_WARM_UP; ) {
      long compiledBefore = compiler.getTotalCompilationTime();
      double micros = 0;
      while (micros < SECOND) {
        micros += micros(work);
      }
      compilingShare = 1e3 * (compiler.getTotalCompilationTime() - compiledBefore) / micros;
      total += micros;
    }
  }

  /**
   * Warms up two pieces of work, runs them in turn, and returns the median of the first's time over
   * the second's.
   */
  static double ratio(int rounds, Callable<?> first, Callable<?> second) throws Exception {
    warmUp(() -> List.of(first.call(), second.call()));
    return coldRatio(rounds, first, second);
  }

  /** Does the same without a warm-up, for work that takes seconds. */
  static double coldRatio(int rounds, Callable<?> first, Callable<?> second) throws Exception {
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
