package dev.plancast.internal.learn;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * How much slower the server is than the model thinks: the median over the latest statements, each
 * of which has one vote however often it runs. Any thread may read it while one writes.
 */
final class Speed {

  private static final int STATEMENTS = 48;
  private static final int QUORUM = 3;

  /** A lower figure would say more about the statements than about the server. */
  private static final double FASTEST = 0.2;

  /** The variance of one statement's error, around the median. */
  private static final double VOTE_NOISE = 0.2;

  /** A shared machine has slow spells, which more votes don't average out, but time does. */
  private static final double SPELL_NOISE = 0.15;

  private static final double SPELL = (double) TimeUnit.SECONDS.toNanos(10);
  private static final double LEAST_NOISE = 0.001;

  /** The log of the least error that counts as a spell. */
  private static final double SLOW = 0.1;

  private final double doubt;
  private final Map<Long, Double> errors = new LinkedHashMap<>();
  private long slowSince;
  private boolean slow;
  private volatile double factor = 1;

  /** Starts at 1, with this variance in the log of that. */
  Speed(double doubt) {
    this.doubt = doubt;
  }

  double factor() {
    return factor;
  }

  /** Takes the log of the factor by which a statement's time exceeds its estimate. */
  void learn(long statement, double error, long now) {
    errors.remove(statement);
    errors.put(statement, error);
    if (errors.size() > STATEMENTS) {
      errors.remove(errors.keySet().iterator().next());
    }
    if (errors.size() >= QUORUM) {
      double median = median(errors.values().stream().mapToDouble(e -> e).toArray());
      slowSince = slow ? slowSince : now;
      slow = median > SLOW;
      double spell = median > 0 ? SPELL_NOISE / (1 + (now - slowSince) / SPELL) : 0;
      double noise = LEAST_NOISE + VOTE_NOISE / errors.size() + spell;
      factor = Math.max(FASTEST, Math.exp(median * Evidence.weight(median, doubt, noise)));
    }
  }

  /** Returns the lower of two middle values, since noise only ever adds time. */
  static double median(double[] values) {
    Arrays.sort(values);
    return values[(values.length - 1) / 2];
  }
}
