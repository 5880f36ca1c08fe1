package dev.plancast.internal.inference;

import dev.plancast.internal.feature.Input;

/** Reads the estimates that end a row of the graph's output. */
final class Result {

  private Result() {}

  static double rows(float[] result) {
    return Math.exp(result[result.length - Input.ESTIMATES]);
  }

  static double millis(float[] result) {
    return result[result.length - Input.ESTIMATES + 1];
  }

  /** Returns the expected error of the log of the time. */
  static double spread(float[] result) {
    return Math.exp(result[result.length - Input.ESTIMATES + 2]);
  }
}
