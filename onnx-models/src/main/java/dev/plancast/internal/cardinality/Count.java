package dev.plancast.internal.cardinality;

/**
 * A number of rows, and the evidence for it. Immutable.
 *
 * @param hits how many sampled rows stand behind it, at its thinnest step
 * @param exact whether every row of every table was looked at
 */
public record Count(double rows, int hits, boolean exact) {

  Count times(double factor) {
    return new Count(rows * factor, hits, exact && factor == 1);
  }
}
