package dev.plancast.internal.feature;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.text.StringEncoder;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Encodes a condition's constants: numbers as normalized floats, strings as vectors. Immutable. */
final class Operands {

  private static final int RANK = PredicateEncoder.OPERAND;
  private static final int MAGNITUDE = RANK + 1;
  private static final int LENGTH = MAGNITUDE + 1;
  private static final int UNANCHORED = LENGTH + 1;
  private static final int STRING = UNANCHORED + 1;

  private static final Set<String> STRING_TYPES =
      Set.of("text", "character varying", "character", "bpchar", "name", "citext");

  private final Snapshot snapshot;
  private final @Nullable StringEncoder strings;

  /** Makes an encoder, which without strings says nothing that depends on the data. */
  Operands(Snapshot snapshot, @Nullable StringEncoder strings) {
    this.snapshot = snapshot;
    this.strings = strings;
  }

  int width() {
    return STRING - RANK + (strings == null ? 0 : strings.width());
  }

  /** Adds the mean of the constants' encodings to an atom's vector. */
  void write(
      @Nullable Table table,
      String column,
      String qualified,
      Operator operator,
      List<Constant> constants,
      float[] out) {
    Optional<ColumnSample> sample =
        Optional.ofNullable(table)
            .flatMap(found -> snapshot.sample(found.name()))
            .flatMap(rows -> rows.column(column));
    float weight = 1f / constants.size();
    for (Constant constant : constants) {
      String text = constant.text();
      if (text != null && STRING_TYPES.contains(constant.type())) {
        writeString(qualified, operator, text, weight, out);
      } else if (text != null && strings != null) {
        double rank = sample.map(values -> values.rank(constant)).orElse(Double.NaN);
        out[RANK] += Double.isNaN(rank) ? 0 : weight * (float) (2 * rank - 1);
        out[MAGNITUDE] += weight * (float) magnitude(text);
      }
    }
  }

  private void writeString(
      String column, Operator operator, String text, float weight, float[] out) {
    out[LENGTH] += weight * (float) Math.log1p(text.length()) / 3;
    out[UNANCHORED] += text.startsWith("%") ? weight : 0;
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
