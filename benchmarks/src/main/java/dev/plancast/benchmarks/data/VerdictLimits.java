package dev.plancast.benchmarks.data;

import java.util.List;

/** The time limits at which the benchmarks judge a guard's verdicts. */
public final class VerdictLimits {

  /** A query within this factor of a limit could go either way, and isn't judged. */
  private static final double MARGIN = 1.5;

  private VerdictLimits() {}

  public static List<Double> of(String database) {
    return Datasets.isLarge(database) ? List.of(100.0, 300.0, 1000.0) : List.of(30.0, 100.0, 300.0);
  }

  /** Tells whether a true time is far enough from a limit to be judged at it. */
  public static boolean isClear(double millis, double limit) {
    return millis < limit / MARGIN || millis > limit * MARGIN;
  }
}
