package dev.plancast.internal.estimate.skip;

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

  /**
   * The pause in skipping doubles each time that a statement has too many rows, up to this factor.
   */
  private static final int LONGEST_PAUSE = 64;

  /** A run may be slow by chance, so the pause after one also ends with this many plans. */
  private static final int PLANS_AFTER_SLOW_RUN = 100;

  private final long firstPause;
  private volatile WorstCase[] bounds = {};
  private long pausedUntil;
  private int pausedPlans;
  private long pause;

  /** Takes the nanoseconds for which a first broken bound ends the skipping. */
  StatementBounds(long firstPause) {
    this.firstPause = firstPause;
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

  /** Counts a plan towards the end of a pause, and tells whether the pause still lasts. */
  synchronized boolean isPausedAfterPlan(long now) {
    pausedPlans = now - pausedUntil < 0 ? Math.max(0, pausedPlans - 1) : 0;
    return pausedPlans > 0;
  }

  /** Adds a bound, and returns about how many bytes all of them hold. */
  synchronized long add(WorstCase bound) {
    if (pausedPlans == 0) {
      bounds =
          Stream.concat(Stream.of(bound), Arrays.stream(bounds))
              .limit(MOST_BOUNDS)
              .sorted(Comparator.comparingDouble(WorstCase::millisWhenMade))
              .toArray(WorstCase[]::new);
    }
    return Arrays.stream(bounds).mapToLong(each -> each.plan().bytes()).sum();
  }

  synchronized void remove(WorstCase bound) {
    bounds = Arrays.stream(bounds).filter(each -> !each.equals(bound)).toArray(WorstCase[]::new);
  }

  /** Drops every bound because one was broken, and makes no new one for a while. */
  synchronized void pause(WorstCase broken, boolean byRows) {
    // Runs that were under way together count as one.
    if (!Arrays.asList(bounds).contains(broken)) {
      return;
    }
    long now = System.nanoTime();
    boolean recurs = byRows && pause > 0 && now - pausedUntil < LONGEST_PAUSE * firstPause;
    pause = recurs ? Math.min(2 * pause, LONGEST_PAUSE * firstPause) : firstPause;
    pausedUntil = now + pause;
    pausedPlans = byRows ? Integer.MAX_VALUE : PLANS_AFTER_SLOW_RUN;
    bounds = new WorstCase[0];
  }
}
