package dev.plancast.benchmarks.trials;

import java.util.Arrays;

/**
 * What happened to some calls. Immutable.
 *
 * @param overruns the ruinous calls that ran past twice the limit
 * @param slowCalls those that took that long with their planning and scoring
 * @param ruinousMillis the time of all ruinous calls, planning and undoing included
 * @param lastFailureSeconds when a harmless call last failed, from the first call
 */
record Tally(
    long harmless,
    long failed,
    long ruinous,
    long overruns,
    long slowCalls,
    double ruinousMillis,
    long unusable,
    double lastFailureSeconds) {

  static final Tally NONE = new Tally(0, 0, 0, 0, 0, 0, 0, 0);

  Tally plus(Tally more) {
    return new Tally(
        harmless + more.harmless,
        failed + more.failed,
        ruinous + more.ruinous,
        overruns + more.overruns,
        slowCalls + more.slowCalls,
        ruinousMillis + more.ruinousMillis,
        unusable + more.unusable,
        Math.max(lastFailureSeconds, more.lastFailureSeconds));
  }

  String toLine() {
    return harmless
        + " "
        + failed
        + " "
        + ruinous
        + " "
        + overruns
        + " "
        + slowCalls
        + " "
        + ruinousMillis
        + " "
        + unusable
        + " "
        + lastFailureSeconds;
  }

  static Tally ofLine(String line) {
    double[] n = Arrays.stream(line.strip().split(" ")).mapToDouble(Double::parseDouble).toArray();
    return new Tally(
        (long) n[0], (long) n[1], (long) n[2], (long) n[3], (long) n[4], n[5], (long) n[6], n[7]);
  }
}
