package dev.plancast.training.label;

import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.database.ReadOnlySession;
import dev.plancast.training.database.ReadOnlySession.Checked;
import dev.plancast.training.database.ReadOnlySession.Unsafe;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Follows a server's speed by timing one small reference query between the others. A core that is
 * shared runs at about half its speed for seconds on end, and a model would lean by however much of
 * its labelling fell in those spells. For one thread.
 */
final class ServerSpeed {

  /** It takes about a millisecond, and reads no table. */
  private static final String REFERENCE =
      "SELECT pg_catalog.count(*) FROM pg_catalog.generate_series(1, 10000) n WHERE n % 7 = 0";

  private static final long TIMEOUT_MILLIS = 1_000;

  /** This keeps the reference to a few percent of the time. */
  private static final double PAUSE_MILLIS = 40;

  /** The median of this many timings ignores a single interruption. */
  private static final int TIMINGS = 3;

  /** The server's full speed is the one that it reached for this share of the labels. */
  private static final double FULL_SPEED_SHARE = 0.03;

  /**
   * Real queries also wait for memory, so they slow down less than the reference. Their logs had
   * slopes of 0.68 and 0.78 against its own, on two databases.
   */
  private static final double SENSITIVITY = 0.75;

  /** Beyond this, the reference is waiting for its turn, and says little of a longer query. */
  private static final double MOST_SLOWDOWN = 2.5;

  private final ReadOnlySession session;
  private final Deque<Double> latest = new ArrayDeque<>();
  private @Nullable Checked reference;
  private long timedAt;

  ServerSpeed(ReadOnlySession session) {
    this.session = session;
  }

  /** Returns the reference's time of late, and runs it if that is due. */
  OptionalDouble referenceMillis() throws SQLException {
    try {
      reference = reference == null ? session.check(REFERENCE) : reference;
    } catch (Unsafe e) {
      // The database has a volatile function of the same name, so its labels keep their own times.
      return OptionalDouble.empty();
    }
    while (latest.size() < TIMINGS || Labeller.millisSince(timedAt) > PAUSE_MILLIS) {
      latest.add(
          session
              .run(reference, false, TIMEOUT_MILLIS)
              .map(plan -> PlanParser.parse(plan).executionMillis().orElseThrow())
              .orElse((double) TIMEOUT_MILLIS));
      timedAt = System.nanoTime();
      if (latest.size() > TIMINGS) {
        latest.remove();
      }
    }
    return OptionalDouble.of(latest.stream().sorted().toList().get(TIMINGS / 2));
  }

  /**
   * Returns a function that tells, from a label's reference time, how many times longer its query
   * took than at the server's full speed. That is 1 for a label without one.
   */
  static ToDoubleFunction<OptionalDouble> slowdowns(List<OptionalDouble> references) {
    double[] sorted =
        references.stream()
            .flatMapToDouble(OptionalDouble::stream)
            .filter(millis -> millis > 0)
            .sorted()
            .toArray();
    double full = sorted.length == 0 ? 1 : sorted[(int) (FULL_SPEED_SHARE * sorted.length)];
    return reference -> {
      double ratio = reference.orElse(full) / full;
      return ratio > 1 ? Math.min(MOST_SLOWDOWN, Math.pow(ratio, SENSITIVITY)) : 1;
    };
  }
}
