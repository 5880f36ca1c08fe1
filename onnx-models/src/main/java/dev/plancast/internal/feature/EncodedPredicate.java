package dev.plancast.internal.feature;

/** A predicate as a binary tree of vectors. Immutable. */
sealed interface EncodedPredicate {

  /** Returns 0 for an atom, and otherwise one more than the deeper side. */
  int height();

  /** One condition: its operator and operand, and the numbers of its columns. */
  record Atom(float[] values, long[] columns) implements EncodedPredicate {

    @Override
    public int height() {
      return 0;
    }
  }

  /** An AND or an OR of two predicates. */
  record Junction(boolean and, EncodedPredicate left, EncodedPredicate right, int height)
      implements EncodedPredicate {}
}
