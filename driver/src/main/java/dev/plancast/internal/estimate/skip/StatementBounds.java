package dev.plancast.internal.estimate.skip;

import dev.plancast.internal.jvm.Backoff;
import dev.plancast.internal.statement.Query;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The worst cases of one statement: mostly one for all light values, and one for each heavy value
 * or page size that has been seen. Threads may share one, and a read takes no lock.
 */
final class StatementBounds {
  private static final int MOST_BOUNDS = 64;

  private final Backoff pause;
  private volatile WorstCase[] bounds = {};

  /** Takes the nanoseconds for which a first broken bound ends the skipping. */
  StatementBounds(long firstPause) {
    this.pause = new Backoff(firstPause);
  }

  /** Returns the lowest bound that holds for the statement. */
  @Nullable WorstCase covering(Query query) {
    for (WorstCase bound : bounds) {
      if (bound.covers(query)) {
        return bound;
      }
    }
    return null;
  }

  boolean isPaused(long now) {
    return pause.isWaiting(now);
  }

  /** Adds a bound, and returns about how many bytes all of them hold. */
  synchronized long add(WorstCase bound) {
    bound.owner = this;
    if (!isPaused(bound.madeAt)) {
      bounds =
          Stream.concat(Stream.of(bound), Arrays.stream(bounds))
              .limit(MOST_BOUNDS)
              .sorted(Comparator.comparingDouble(WorstCase::millis))
              .toArray(WorstCase[]::new);
    }
    return Arrays.stream(bounds).mapToLong(WorstCase::bytes).sum();
  }

  synchronized void remove(WorstCase bound) {
    bounds = Arrays.stream(bounds).filter(each -> !each.equals(bound)).toArray(WorstCase[]::new);
  }

  /** Drops every bound because one was broken, and makes no new one for a while. */
  synchronized void pause() {
    pause.failed(System.nanoTime());
    bounds = new WorstCase[0];
  }
}
