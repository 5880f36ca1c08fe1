package dev.plancast.internal.learn;

import dev.plancast.internal.estimate.Figures;

/** The figures that each layer of {@link Knowledge} hands to the next. Immutable. */
record Guess(double rows, double millis, double low, double high) {

  static Guess of(Figures figures) {
    return new Guess(figures.rows(), figures.millis(), figures.millisLow(), figures.millisHigh());
  }

  Guess slowerBy(double factor) {
    return new Guess(rows, millis * factor, low * factor, high * factor);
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
}
