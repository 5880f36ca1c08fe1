package dev.plancast.training.evaluate;

/** The factor by which an estimate is off, in either direction. */
public final class QError {

  private QError() {}

  /** Returns the larger of the two ratios, with both figures floored at one row or millisecond. */
  public static double of(double estimate, double truth) {
    double ratio = Math.max(1, estimate) / Math.max(1, truth);
    return Math.max(ratio, 1 / ratio);
  }
}
