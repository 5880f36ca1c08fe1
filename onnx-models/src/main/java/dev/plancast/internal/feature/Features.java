package dev.plancast.internal.feature;

import dev.plancast.internal.cardinality.Reach;

/**
 * What a model is told about a plan. Immutable.
 *
 * @param planner whether the planner's own estimates are inputs
 * @param names whether tables, columns and operands are inputs, which ties a model to one schema
 * @param version of the encoding, which a model keeps for life because its weights depend on it
 */
public record Features(
    boolean planner, boolean names, Samples samples, Strings strings, int version) {

  /** The version of the encoding that new models get. */
  public static final int VERSION = 2;

  /** What the network sees of the samples. */
  public enum Samples {
    NONE(Reach.NOTHING),
    /** The paper's bitmap: which sampled rows pass each scan. */
    BITMAP(Reach.MATCHES),
    /** The fraction of the sample that passes each scan. */
    FRACTION(Reach.SCANS),
    /** That fraction, and the rows of joins and groups as walked on the samples. */
    JOINS(Reach.JOINS);

    final Reach reach;

    Samples(Reach reach) {
      this.reach = reach;
    }
  }

  /** How string operands are encoded. */
  public enum Strings {
    HASH,
    /** Skip-gram vectors of whole values. */
    EMBEDDING,
    /** Skip-gram vectors of values, and of the substrings that rules extract from them. */
    RULES
  }

  public boolean isFirstVersion() {
    return version == 1;
  }

  public boolean hasCounts() {
    return samples == Samples.FRACTION || samples == Samples.JOINS;
  }
}
