package dev.plancast.internal.learn;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How much slower the server is than the model thinks: the median over the latest statements, each
 * of which has one vote however often it runs. Any thread may read it while one writes.
 */
final class Speed {

  private static final int STATEMENTS = 48;
  private static final int QUORUM = 3;

  /** A lower figure would say more about the statements than about the server. */
  private static final double FASTEST = 0.2;

  private final Map<Long, Double> errors = new LinkedHashMap<>();
  private volatile double factor = 1;

  double factor() {
    return factor;
  }

  /** Takes the log of the factor by which a statement's time exceeds its estimate. */
  void learn(long statement, double error) {
    errors.remove(statement);
    errors.put(statement, error);
    if (errors.size() > STATEMENTS) {
      errors.remove(errors.keySet().iterator().next());
    }
    if (errors.size() >= QUORUM) {
      double median = median(errors.values().stream().mapToDouble(e -> e).toArray());
      factor = Math.max(FASTEST, Math.exp(median * errors.size() / (errors.size() + 1)));
    }
  }

  /** Returns the lower of two middle values, since noise only ever adds time. */
  static double median(double[] values) {
    Arrays.sort(values);
    return values[(values.length - 1) / 2];
  }
}
