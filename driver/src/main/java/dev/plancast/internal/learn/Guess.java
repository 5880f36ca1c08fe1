package dev.plancast.internal.learn;

import dev.plancast.internal.estimate.Figures;

/** The figures that each layer of {@link Knowledge} hands to the next. Immutable. */
record Guess(double rows, double millis, double low, double high) {

  /** An interval reaches this many standard deviations to each side. */
  static final double NINE_IN_TEN = 1.645;

  /** The part of an interval's variance that is the noise of runs, and not the guess's error. */
  private static final double NOISE = 0.06;

  private static final double LEAST_DOUBT = 0.01;

  static Guess of(Figures figures) {
    return new Guess(figures.rows(), figures.millis(), figures.millisLow(), figures.millisHigh());
  }

  Guess slowerBy(double factor) {
    return new Guess(rows, millis * factor, low * factor, high * factor);
  }

  /** Takes the other's rows, and moves towards its time as far as its noise allows. */
  Guess towards(Guess seen, double noise) {
    double deviation = Math.log(high / low) / (2 * NINE_IN_TEN);
    double doubt = Math.max(LEAST_DOUBT, deviation * deviation - NOISE);
    double weight = Evidence.weight(Math.log(seen.millis / millis), doubt, noise);
    return seen.withTime(
        between(millis, seen.millis, weight),
        between(low, seen.low, weight),
        between(high, seen.high, weight));
  }

  Guess atLeast(Guess other) {
    return new Guess(
        Math.max(rows, other.rows),
        Math.max(millis, other.millis),
        Math.max(low, other.low),
        Math.max(high, other.high));
  }

  Guess withRows(double count) {
    return new Guess(count, millis, low, high);
  }

  Guess withTime(double time, double least, double most) {
    return new Guess(rows, time, Math.min(time, least), Math.max(time, most));
  }

  private static double between(double from, double to, double share) {
    return to * Math.pow(from / to, 1 - share);
  }
}
