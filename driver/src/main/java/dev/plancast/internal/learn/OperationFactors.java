package dev.plancast.internal.learn;

import dev.plancast.Estimate.Node;
import dev.plancast.internal.cache.BoundedCache;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Which work the model misjudges, whatever the statement: a factor for each plan shape, and one for
 * each operation on each table, which counts by its share of the time. Their logs are fitted by a
 * Kalman filter without covariances. Any thread may read it while one writes.
 */
final class OperationFactors {

  private static final Weight UNKNOWN = new Weight(0, 0.04);
  private static final double RUN_VARIANCE = 0.12;
  private static final double DRIFT_VARIANCE = 0.002;
  private static final double LARGEST_ERROR = 0.7;
  private static final double LEAST_SHARE = 0.02;
  private static final int ENTRY_BYTES = 112;

  private final BoundedCache<Long, Weight> weights = new BoundedCache<>(256 << 10);

  double factor(Subject subject) {
    return Math.exp(logFactor(shares(subject)));
  }

  /**
   * Takes the log of the factor by which a time exceeded its estimate.
   *
   * @param familiarity the runs that the statement has had: a busy one mustn't speak for the rest
   */
  void learn(Subject subject, double error, int familiarity) {
    Map<Long, Double> shares = shares(subject);
    double news = Math.max(-LARGEST_ERROR, Math.min(LARGEST_ERROR, error - logFactor(shares)));
    double total = RUN_VARIANCE * familiarity;
    for (Map.Entry<Long, Double> share : shares.entrySet()) {
      total += share.getValue() * share.getValue() * weight(share.getKey()).variance;
    }
    for (Map.Entry<Long, Double> share : shares.entrySet()) {
      Weight old = weight(share.getKey());
      double gain = old.variance * share.getValue() / total;
      double variance = old.variance * (1 - gain * share.getValue()) + DRIFT_VARIANCE / familiarity;
      Weight next = new Weight(old.mean + gain * news, Math.min(UNKNOWN.variance, variance));
      weights.put(share.getKey(), next, ENTRY_BYTES);
    }
  }

  private double logFactor(Map<Long, Double> shares) {
    double sum = 0;
    for (Map.Entry<Long, Double> share : shares.entrySet()) {
      sum += share.getValue() * weight(share.getKey()).mean;
    }
    return sum;
  }

  private Weight weight(long key) {
    return Objects.requireNonNullElse(weights.get(key), UNKNOWN);
  }

  private static Map<Long, Double> shares(Subject subject) {
    Map<Long, Double> shares = new HashMap<>();
    shares.put(subject.shape(), 1.0);
    for (Node node : subject.raw().nodes()) {
      double share = node.millis() / subject.raw().millis();
      if (share >= LEAST_SHARE) {
        long operation = Digest.of(0, node.type());
        shares.merge(operation, share, Double::sum);
        shares.merge(Digest.of(operation, node.relation()), share, Double::sum);
      }
    }
    return shares;
  }

  private record Weight(double mean, double variance) {}
}
