package dev.plancast.internal.feature;

import dev.plancast.internal.cardinality.Count;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.text.StringEncoder;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Encodes a condition's constants: numbers as normalized floats, strings as vectors. Immutable. */
final class OperandEncoder {

  private static final int RANK = PredicateEncoder.OPERAND;
  private static final int MAGNITUDE = RANK + 1;
  private static final int LENGTH = MAGNITUDE + 1;
  private static final int UNANCHORED = LENGTH + 1;
  private static final int STRING = UNANCHORED + 1;

  private static final Set<String> STRING_TYPES =
      Set.of("text", "character varying", "character", "bpchar", "name", "citext");

  private static final int ENOUGH_HITS = 10;

  /** The steps in a unit to which a constant's rank, magnitude and length are rounded. */
  private static final float STEPS = 2;

  private final boolean rounds;
  private final Snapshot snapshot;
  private final @Nullable StringEncoder strings;

  /** Makes an encoder, which without names says nothing that depends on the data. */
  OperandEncoder(Snapshot snapshot, Features features, StringEncoder strings) {
    this.snapshot = snapshot;
    this.strings = features.names() ? strings : null;
    this.rounds = !features.isFirstVersion() && features.planner();
  }

  /**
   * Tells whether the samples or a unique key have said all that a node's constants could. They are
   * then left out, so that a plan with other values is encoded alike.
   */
  private boolean isSettled(NodeRows node) {
    Count count = node.evidence();
    return rounds
        && (node.bounded(2) <= 1
            || (count != null
                && node.unjudged() == 0
                && (count.exact() || count.hits() >= ENOUGH_HITS)));
  }

  int width() {
    return STRING - RANK + (strings == null ? 0 : strings.width());
  }

  /** Adds the mean of the constants' encodings to an atom's vector. */
  void write(
      NodeRows node,
      String column,
      String qualified,
      Operator operator,
      List<Constant> constants,
      float[] out) {

    boolean described = strings != null && !isSettled(node);
    float weight = 1f / constants.size();
    for (Constant constant : constants) {
      String text = constant.text();
      if (text != null && STRING_TYPES.contains(constant.type())) {
        out[LENGTH] += weight * (float) Math.log1p(text.length()) / 3;
        out[UNANCHORED] += text.startsWith("%") ? weight : 0;
        if (described) {
          writeString(qualified, operator, text, weight, out);
        }
      } else if (text != null && described) {
        double rank = rank(node, column, constant);
        out[RANK] += Double.isNaN(rank) ? 0 : weight * (float) (2 * rank - 1);
        out[MAGNITUDE] += weight * (float) magnitude(text);
      }
    }
    for (int i = RANK; rounds && i < UNANCHORED; i++) {
      out[i] = Math.round(out[i] * STEPS) / STEPS;
    }
  }

  private double rank(NodeRows node, String column, Constant constant) {
    return Optional.ofNullable(node.table())
        .flatMap(table -> snapshot.sample(table.name()))
        .flatMap(sample -> sample.column(column))
        .map(values -> values.rank(constant))
        .orElse(Double.NaN);
  }

  private void writeString(
      String column, Operator operator, String text, float weight, float[] out) {
    if (strings != null) {
      float[] vector = new float[strings.width()];
      strings.encode(column, operator, text, vector, 0);
      for (int i = 0; i < vector.length; i++) {
        out[STRING + i] += weight * vector[i];
      }
    }
  }

  /** Scales the number that a text starts with, for columns whose range no sample gives. */
  private static double magnitude(String text) {
    double value = 0;
    boolean negative = text.startsWith("-");
    for (int i = negative ? 1 : 0; i < Math.min(18, text.length()); i++) {
      char digit = text.charAt(i);
      if (digit < '0' || digit > '9') {
        break;
      }
      value = 10 * value + (digit - '0');
    }
    return (negative ? -1 : 1) * Math.log1p(value) / 10;
  }
}
