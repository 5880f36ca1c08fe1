package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.function.InexactEvaluationException;
import dev.plancast.internal.function.SqlType;
import dev.plancast.internal.function.TimeFunctions;
import dev.plancast.internal.function.TimeText;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.Trees;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Restates conditions on the time as they would have been put when a sample was taken. The last
 * week of a live table today is taken to be like the last week of its sample, however old that is.
 * For one thread.
 */
public final class TimeShift {

  /** A column was keeping up with the clock if it had a value this shortly before sampling. */
  private static final long CURRENT = 2 * TimeText.DAY;

  /** If its newest value was up to this old, the sample may be of a restored backup. */
  private static final long OLDEST_COPY = 120 * TimeText.DAY;

  /** A literal further back than this is taken for a fixed date, and not for "so long ago". */
  private static final long RELATIVE = 400 * TimeText.DAY;

  /** Literals are left alone this soon after sampling, when the sample still has their rows. */
  private static final long LEAST_SHIFT = 3600 * TimeText.SECOND;

  /** The present is rounded to this, so that a condition's result can be remembered. */
  private static final long TICK = 60 * TimeText.SECOND;

  private static final String INSTANT = "timestamp with time zone";

  private final TableSample sample;
  private final List<Predicate> terms;
  private final long now;
  private boolean foundColumnBehind;

  /** Takes the conditions of one scan, which all hold together. */
  public TimeShift(TableSample sample, List<Predicate> terms, Instant now) {
    this.sample = sample;
    this.terms = terms;
    this.now = TimeText.micros(now);
  }

  /**
   * Returns the conditions for the sample.
   *
   * @param movedOn whether a column that was behind the clock at sampling has caught up since
   */
  public List<Predicate> terms(boolean movedOn) {
    List<Predicate> restated = new ArrayList<>(terms.size());
    for (Predicate term : terms) {
      ColumnSample column = timeColumn(term);
      restated.add(
          column == null || column.sampledAt == null
              ? term
              : restate(term, column, TimeText.micros(column.sampledAt.instant()), movedOn));
    }
    return restated;
  }

  /** Tells whether {@link #terms} met a column that was behind the clock at sampling. */
  public boolean foundColumnBehind() {
    return foundColumnBehind;
  }

  private Predicate restate(Predicate term, ColumnSample column, long sampledAt, boolean movedOn) {
    // A local timestamp may be up to a day ahead of the instant.
    int code = Math.abs(column.dictionary.search(sampledAt + TimeText.DAY, column.type())) - 1;
    long newest = code == 0 ? Long.MIN_VALUE : (Long) column.dictionary.value(code);
    boolean current = newest >= sampledAt - CURRENT;
    foundColumnBehind |= !current;
    if (!current && !(movedOn && !sample.complete() && newest >= sampledAt - OLDEST_COPY)) {
      return Trees.rewrite(
          term, node -> isClock(node) ? at(node, TimeFunctions.floor(now, TICK)) : node);
    }
    long present = current ? sampledAt : newest;
    boolean shifts = now - present >= LEAST_SHIFT && !isClosedBefore(column, present);
    return Trees.rewrite(
        term,
        node -> {
          if (isClock(node)) {
            // A sample takes the present to be the time of its sampling.
            return current ? node : at(node, present);
          }
          return (shifts && node instanceof Expression.Constant literal)
              ? shifted(literal, present)
              : node;
        });
  }

  /** Tells whether the literals on a column enclose a past time, whose rows the sample has. */
  private boolean isClosedBefore(ColumnSample column, long present) {
    boolean lower = false;
    boolean upper = false;
    for (Predicate term : terms) {
      if (column.equals(timeColumn(term))) {
        Operator operator =
            term instanceof Predicate.Comparison it ? it.operator() : Operator.EQUAL;
        boolean past =
            Trees.nodes(term).stream()
                    .flatMapToLong(node -> time(node).stream())
                    .max()
                    .orElse(Long.MAX_VALUE)
                <= present;
        lower |= operator != Operator.LESS && operator != Operator.LESS_OR_EQUAL;
        upper |=
            past
                && operator != Operator.GREATER
                && operator != Operator.GREATER_OR_EQUAL
                && !(term instanceof Predicate.Or);
      }
    }
    return lower && upper;
  }

  private Expression shifted(Expression.Constant literal, long present) {
    long time = time(literal).orElse(Long.MIN_VALUE);
    if (time < present - RELATIVE || !TimeText.isFinite(time)) {
      return literal;
    }
    SqlType type = SqlType.named(literal.type());
    long unit = type == SqlType.DATE ? TimeText.DAY : TICK;
    long shift = TimeFunctions.floor(now, unit) - TimeFunctions.floor(present, unit);
    return new Expression.Constant(type.format(time - shift), literal.type());
  }

  private @Nullable ColumnSample timeColumn(Predicate term) {
    for (Expression node : Trees.nodes(term)) {
      if (node instanceof Expression.Column name) {
        ColumnSample column = sample.column(name.name()).orElse(null);
        if (column != null
            && column.kind() == Table.Kind.TIME
            && column.form() == ColumnSample.Form.PLAIN) {
          return column;
        }
      }
    }
    return null;
  }

  private static OptionalLong time(Expression node) {
    if (node instanceof Expression.Constant literal && literal.text() != null) {
      SqlType type = SqlType.named(literal.type());
      try {
        return type.kind == Table.Kind.TIME
            ? OptionalLong.of((Long) type.parse(literal.text()))
            : OptionalLong.empty();
      } catch (InexactEvaluationException otherDateStyle) {
        return OptionalLong.empty();
      }
    }
    return OptionalLong.empty();
  }

  private static boolean isClock(Expression node) {
    return node instanceof Expression.Call call
        && call.arguments().isEmpty()
        && TimeFunctions.CLOCKS.containsKey(call.name());
  }

  private static Expression at(Expression clock, long instant) {
    Expression value = new Expression.Constant(SqlType.TIMESTAMPTZ.format(instant), INSTANT);
    SqlType type = TimeFunctions.CLOCKS.get(((Expression.Call) clock).name());
    return type == SqlType.TIMESTAMPTZ
        ? value
        : new Expression.Cast(value, type == SqlType.DATE ? "date" : "timestamp");
  }
}
