package dev.plancast.internal.file;

/**
 * Turns the network's expected error into an interval for the time. Immutable.
 *
 * @param lowest the 5th percentile of {@link #error} over the expected error, on held-out queries
 * @param highest its 95th percentile
 */
public record Calibration(double lowest, double highest) {

  /** Errors are ratios of times with this added, because far shorter times are mostly noise. */
  public static final double NOISE_MILLIS = 0.1;

  /**
   * Widens the log of each bound, because one run's labels don't show how a server's speed varies.
   */
  private static final double MARGIN = 0.08;

  /** Keeps both bounds finite and above zero, whatever the spread. */
  private static final double MOST_LOG_FACTOR = 20;

  /** Taking the noise off a short time's lower bound leaves at least this share of it. */
  private static final double LEAST_SHARE = 0.25;

  /** Returns the log of the factor by which the true time exceeds the estimate. */
  public static double error(double estimate, double truth) {
    return Math.log((truth + NOISE_MILLIS) / (estimate + NOISE_MILLIS));
  }

  public double low(double millis, double spread) {
    double factor = Math.exp(Math.max(-MOST_LOG_FACTOR, Math.min(0, lowest) * spread - MARGIN));
    return Math.max(millis * factor * LEAST_SHARE, (millis + NOISE_MILLIS) * factor - NOISE_MILLIS);
  }

  public double high(double millis, double spread) {
    double factor = Math.exp(Math.min(MOST_LOG_FACTOR, Math.max(0, highest) * spread + MARGIN));
    return Math.max(millis, (millis + NOISE_MILLIS) * factor - NOISE_MILLIS);
  }
}
