package dev.plancast.internal.learn;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The latest runs of a statement with the same values. Immutable.
 *
 * @param readings the newest first
 * @param counted whether the rows are the whole count, and not just a lower bound
 */
record Repeats(List<Reading> readings, double rows, boolean counted, long lastRun) {

  static final Repeats NONE = new Repeats(List.of(), 0, false, 0);

  private static final int KEPT = 4;
  static final int BYTES = 160 + 44 * KEPT;

  /** How far the true time may lie from the fastest of a few runs. */
  private static final double BELOW = 1.2;

  private static final double BELOW_ONE_RUN = 0.5;
  private static final double ABOVE = 1.5;

  /** The variances of one run's log. Load adds time, so a slower run is the easier to doubt. */
  private static final double SLOWER = 0.12;

  private static final double FASTER = 0.02;

  /** The most variance that is added where overhead leaves the bounds of a run far apart. */
  private static final double BLUR = 0.3;

  boolean isEmpty() {
    return readings.isEmpty() && rows == 0;
  }

  int size() {
    return readings.size();
  }

  /** Adds a run, of which the time or the rows may be of no use. */
  Repeats plus(Observation run, boolean withTime, boolean withRows) {
    List<Reading> next =
        withTime
            ? Stream.concat(Stream.of(run.reading()), readings.stream().limit(KEPT - 1)).toList()
            : readings;
    return withRows && (run.allRows() || run.rows() > rows)
        ? new Repeats(next, run.rows(), run.allRows(), run.end())
        : new Repeats(next, rows, counted, withTime ? run.end() : lastRun);
  }

  /** Returns the time of the fastest run. Locks, cold caches and load only ever add to a time. */
  double fastest(double guess) {
    return fastestReading(guess).resolve(guess);
  }

  Guess refine(Guess earlier) {
    Guess guess = earlier.withRows(counted ? rows : Math.max(rows, earlier.rows()));
    if (readings.isEmpty()) {
      return guess;
    }
    Reading fastest = fastestReading(guess.millis());
    double millis = fastest.resolve(guess.millis());
    if (readings.size() == 1 && millis > Knowledge.SURPRISE * guess.millis()) {
      return guess;
    }
    double spread = fastest.isFinished() ? Math.log(fastest.high() / fastest.low()) : 0;
    double noise = (millis > guess.millis() ? SLOWER : FASTER) / readings.size();
    Guess seen = around(guess, fastest, millis);
    return guess.towards(seen, noise + Math.min(1, spread * spread) * BLUR);
  }

  /** Returns what the runs alone would say. */
  private Guess around(Guess guess, Reading fastest, double millis) {
    double below = BELOW + BELOW_ONE_RUN / readings.size();
    if (fastest.isSharp()) {
      return guess.withTime(
          millis, millis / below, Math.max(millis * ABOVE, secondSlowest(millis)));
    }
    Guess moved = guess.slowerBy(millis / guess.millis());
    return guess.withTime(
        millis,
        Math.max(moved.low(), fastest.low() / below),
        Math.min(moved.high(), fastest.high() * ABOVE));
  }

  private Reading fastestReading(double guess) {
    Comparator<Reading> finishedFirst = Comparator.comparing(reading -> !reading.isFinished());
    return Collections.min(readings, finishedFirst.thenComparingDouble(r -> r.resolve(guess)));
  }

  private double secondSlowest(double guess) {
    double[] times = readings.stream().mapToDouble(r -> r.resolve(guess)).sorted().toArray();
    return times[Math.max(0, times.length - 2)];
  }
}
