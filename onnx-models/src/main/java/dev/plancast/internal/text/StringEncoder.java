package dev.plancast.internal.text;

import dev.plancast.internal.predicate.Operator;

/** Turns a predicate's string operand into a vector. Implementations are immutable. */
public interface StringEncoder {

  /** Returns the length of every vector. */
  int width();

  /**
   * Overwrites {@link #width()} floats of {@code out}, from {@code offset} on.
   *
   * @param column {@code table.column}, or just a name when the table is unknown
   * @param operand a value, or a pattern if the operator is of the LIKE family
   */
  void encode(String column, Operator operator, String operand, float[] out, int offset);
}
