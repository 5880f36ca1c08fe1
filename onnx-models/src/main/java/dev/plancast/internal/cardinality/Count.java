package dev.plancast.internal.cardinality;

/**
 * A number of rows, and the evidence for it. Immutable.
 *
 * @param hits how many sampled rows stand behind it, at its thinnest step
 * @param exact whether every row of every table was looked at
 */
public record Count(double rows, int hits, boolean exact) {

  public Count times(double factor) {
    return new Count(rows * factor, hits, exact && factor == 1);
  }

  public Count times(Count other) {
    return new Count(rows * other.rows, Math.min(hits, other.hits), exact && other.exact);
  }

  Count plus(Count other) {
    return new Count(rows + other.rows, Math.max(hits, other.hits), exact && other.exact);
  }

  /** Returns the standard error of the count's logarithm, were the hits independent. */
  double uncertainty() {
    return exact ? 0 : 1 / Math.sqrt(hits + 0.5);
  }
}
