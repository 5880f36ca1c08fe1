package dev.plancast.internal.feature;

import org.jspecify.annotations.Nullable;

/**
 * A plan node as the network reads it, in a binary tree. Immutable, and compared by identity. A
 * node with more than two children has blank nodes below it that pair them up.
 */
public final class EncodedNode {

  final float[] values;
  final long[] metadata;
  final @Nullable EncodedPredicate predicate;
  final @Nullable EncodedNode left;
  final @Nullable EncodedNode right;
  private final Fingerprint fingerprint;

  EncodedNode(
      float[] values,
      long[] metadata,
      @Nullable EncodedPredicate predicate,
      @Nullable EncodedNode left,
      @Nullable EncodedNode right) {
    this.values = values;
    this.metadata = metadata;
    this.predicate = predicate;
    this.left = left;
    this.right = right;
    this.fingerprint =
        new Fingerprint.Builder()
            .add(values)
            .add(metadata)
            .add(predicate)
            .add(left == null ? null : left.fingerprint)
            .add(right == null ? null : right.fingerprint)
            .build();
  }

  /** Returns a hash of everything that the network sees of this sub-plan. */
  public Fingerprint fingerprint() {
    return fingerprint;
  }
}
