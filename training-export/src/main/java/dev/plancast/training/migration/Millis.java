package dev.plancast.training.migration;

/** A time with its interval. Immutable. */
public record Millis(double expected, double low, double high) {
  static final Millis NONE = new Millis(0, 0, 0);

  Millis plus(Millis other) {
    return new Millis(expected + other.expected, low + other.low, high + other.high);
  }
}
