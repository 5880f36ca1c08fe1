package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.function.Collation;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Expression.Call;
import dev.plancast.internal.predicate.Expression.Constant;
import dev.plancast.internal.sample.ColumnSample;
import dev.plancast.internal.sample.TableSample;
import java.time.Clock;
import java.util.List;
import java.util.OptionalDouble;

/** Counts the values from one constant to another in even steps, of numbers or of times. */
final class Series {

  static final Expression ONE = new Constant("1", "");

  private static final Table NO_TABLE =
      new Table(new TableName("", ""), 1, List.of(), List.of(), List.of(), List.of());

  private Series() {}

  /** Returns the length of a series, if its ends and its step can be computed without a row. */
  static OptionalDouble length(Expression first, Expression last, Expression step) {
    TableSample oneRow = oneRow();
    double from = number(oneRow, first);
    double second = number(oneRow, new Call("+", List.of(first, step)));
    double steps = (number(oneRow, last) - from) / (second - from);
    return Double.isFinite(steps)
        ? OptionalDouble.of(Math.max(0, Math.floor(steps) + 1))
        : OptionalDouble.empty();
  }

  /** Returns a sample to compute on. It takes the present from its column. */
  private static TableSample oneRow() {
    Table.Column column = new Table.Column("", "integer", Table.Kind.NUMBER);
    ColumnSample zero = ColumnSample.of(column, Collation.CODE_POINTS, List.of("0")).orElseThrow();
    return new TableSample(NO_TABLE, 1, true, List.of(zero.sampledAt(Clock.systemUTC())));
  }

  /** Returns a number, or a time in seconds, or else NaN. */
  private static double number(TableSample oneRow, Expression value) {
    ColumnSample column = oneRow.computed(value, null).orElse(null);
    if (column == null || column.code(0) == 0) {
      return Double.NaN;
    }
    return switch (column.kind()) {
      case NUMBER -> column.number(column.code(0));
      case TIME ->
          number(oneRow, new Call("extract", List.of(new Constant("epoch", "text"), value)));
      default -> Double.NaN;
    };
  }
}
