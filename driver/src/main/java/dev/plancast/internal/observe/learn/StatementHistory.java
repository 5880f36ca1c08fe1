package dev.plancast.internal.observe.learn;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The latest runs of one statement, and its slowest ones. Immutable. */
final class StatementHistory {

  /**
   * A pause of the JVM or a busy core can add up to about this much to any run. Only a longer one
   * can show that a statement is far slower than its plan.
   */
  static final double SLOW_MILLIS = 20;

  /** A result of this many rows is worth remembering as a slow run is. */
  static final double MANY_ROWS = 1_000;

  static final int RUNS_PER_VALUES = 4;

  private static final int LATEST_RUNS = 24;

  /** These are kept besides, so that no number of cheap values pushes out a costly one. */
  private static final int COSTLY_RUNS = 40;

  private static final int BYTES_PER_RUN = 180;

  private static final Pattern TAKES_LOCKS =
      Pattern.compile("(?i)\\b(insert|update|delete|merge|share|call|do|copy)\\b|advisory");

  private final boolean takesLocks;
  private final List<ObservedRun> newestFirst;
  private final double mostMillis;
  private final double mostRows;
  private final boolean hasCancellation;

  private StatementHistory(boolean takesLocks, List<ObservedRun> newestFirst) {
    this.takesLocks = takesLocks;
    this.newestFirst = newestFirst;
    double millis = -1;
    double rows = -1;
    boolean cancelled = false;
    for (ObservedRun run : newestFirst) {
      millis = Math.max(millis, run.time().low());
      rows = Math.max(rows, run.rows());
      cancelled |= run.cancelled();
    }
    this.mostMillis = millis;
    this.mostRows = rows;
    this.hasCancellation = cancelled;
  }

  /** Starts the history of the statement with this text, without its literals. */
  static StatementHistory of(String masked) {
    return new StatementHistory(TAKES_LOCKS.matcher(masked).find(), List.of());
  }

  /** Tells whether the text writes or locks rows, so that a long run may have been a lock wait. */
  boolean takesLocks() {
    return takesLocks;
  }

  List<ObservedRun> newestFirst() {
    return newestFirst;
  }

  boolean hasCostlyRun() {
    return hasCancellation || mostMillis >= SLOW_MILLIS || mostRows >= MANY_ROWS;
  }

  long bytes() {
    return BYTES_PER_RUN * (1L + newestFirst.size());
  }

  StatementHistory plus(ObservedRun run) {
    List<ObservedRun> kept = new ArrayList<>(newestFirst.size() + 1);
    kept.add(run);
    int sameValues = 1;
    for (ObservedRun earlier : newestFirst) {
      boolean keep =
          earlier.hasValuesOf(run.key())
              ? !earlier.cancelled() && sameValues++ < RUNS_PER_VALUES
              : kept.size() < LATEST_RUNS || isCostly(earlier);
      if (keep) {
        kept.add(earlier);
      }
    }
    if (kept.size() > LATEST_RUNS + COSTLY_RUNS) {
      List<ObservedRun> older = kept.subList(LATEST_RUNS, kept.size());
      older.remove(Collections.min(older, Comparator.comparingDouble(old -> old.time().low())));
    }
    return new StatementHistory(takesLocks, kept);
  }

  /**
   * Returns this history without the slow runs that may have waited, as a later one was seen to.
   */
  StatementHistory withoutWaits() {
    return new StatementHistory(
        takesLocks,
        newestFirst.stream()
            .filter(run -> run.cause() == ObservedRun.Cause.WORK || run.time().low() < SLOW_MILLIS)
            .toList());
  }

  /**
   * Returns the time of the slow run that a run with these values may confirm, unless the server
   * has been seen to work that long. Otherwise it returns 0.
   */
  double unconfirmedMillis(StatementKey key) {
    ObservedRun same = latestWith(key);
    ObservedRun slow =
        same != null || takesLocks || newestFirst.isEmpty() ? same : newestFirst.get(0);
    boolean confirmed =
        newestFirst.stream()
            .anyMatch(
                run ->
                    run.cause() == ObservedRun.Cause.WORK
                        && (same == null || run.hasValuesOf(key)));
    return slow == null || confirmed ? 0 : slow.time().low();
  }

  boolean hasSlowRun() {
    return mostMillis >= SLOW_MILLIS;
  }

  /**
   * Tells whether the latest run of all, or the latest with some values, reached either figure.
   * Most statements have no such run, and then the values aren't even read.
   */
  boolean reaches(Supplier<StatementKey> values, double millis, double rows) {
    if (newestFirst.isEmpty() || (mostMillis < millis && mostRows < rows)) {
      return false;
    }
    ObservedRun same = latestWith(values.get());
    return newestFirst.get(0).reaches(millis, rows) || (same != null && same.reaches(millis, rows));
  }

  private @Nullable ObservedRun latestWith(StatementKey key) {
    for (ObservedRun run : newestFirst) {
      if (run.hasValuesOf(key)) {
        return run;
      }
    }
    return null;
  }

  private static boolean isCostly(ObservedRun run) {
    return run.cancelled() || run.reaches(SLOW_MILLIS, MANY_ROWS);
  }
}
