package dev.plancast.training.check;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.Digests;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.statistics.SampledValues;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The sampled values of a column, from the most common to the rarest. Immutable. */
final class RankedValues {
  private final SampledValues sampled;
  private final double[] rows;
  private final List<Integer> codes;

  RankedValues(TableSample sample, ColumnSample column) {
    sampled = SampledValues.of(sample, column);
    rows = sampled.rows().clone();
    // A join key has been counted in the whole table.
    column
        .counts()
        .ifPresent(
            counts -> {
              if (counts.otherwise() > 0) {
                Arrays.setAll(rows, code -> Math.min(rows[code], counts.otherwise()));
              }
              counts.forEach((text, count) -> rows[column.find(text)] = count);
            });
    rows[0] = 0;
    codes =
        IntStream.range(1, rows.length)
            .boxed()
            .sorted(Comparator.comparingDouble(code -> -rows[code]))
            .toList();
  }

  ColumnSample column() {
    return sampled.column();
  }

  SampledValues sampled() {
    return sampled;
  }

  List<Integer> codes() {
    return codes;
  }

  double rows(int code) {
    return rows[code];
  }

  /** Returns a value as SQL, or the stand-in that the copy's statistics have for it. */
  String literal(int code) {
    return Quotes.literal(text(code));
  }

  String text(int code) {
    String text = column().text(code);
    if (column().form() == ColumnSample.Form.PLAIN) {
      return text;
    }
    String standIn = Digests.standInOfDigest(text);
    return column().declaredType().equals("uuid") ? Digests.uuidStandIn(standIn) : standIn;
  }
}
