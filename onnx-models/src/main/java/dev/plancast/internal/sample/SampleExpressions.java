package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.function.Collation;
import dev.plancast.internal.function.Conversions;
import dev.plancast.internal.function.Functions;
import dev.plancast.internal.function.InexactEvaluationException;
import dev.plancast.internal.function.InputColumn;
import dev.plancast.internal.function.Operand;
import dev.plancast.internal.function.SessionTime;
import dev.plancast.internal.function.SqlType;
import dev.plancast.internal.function.TextSearch;
import dev.plancast.internal.function.Texts;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Trees;
import java.time.Clock;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives an expression's values on a sample. A computed one is coded like a stored column and
 * remembered, so that {@code lower(name) = ?} is as quick as {@code name = ?} from its second use.
 * Safe to share between threads.
 */
final class SampleExpressions {

  private static final int REMEMBERED = 32;
  private static final int MAX_PADDING = 1024;

  private record LikeSubject(Expression expression, boolean folded) {}

  private final Map<String, ColumnSample> columns;
  private final int rows;
  private final Memo<ColumnSample> computed = new Memo<>(REMEMBERED);

  final SessionTime session;

  /** Evaluates in a time zone, or else in the one of the session that took the sample. */
  SampleExpressions(Map<String, ColumnSample> columns, int rows, @Nullable ZoneId zone) {
    Optional<Clock> sampledAt =
        columns.values().stream()
            .flatMap(column -> Stream.ofNullable(column.sampledAt))
            .findFirst();
    session =
        new SessionTime(
            sampledAt.map(Clock::instant).orElse(null),
            zone == null ? sampledAt.map(Clock::getZone).orElse(null) : zone);
    this.columns = columns;
    this.rows = rows;
  }

  int rows() {
    return rows;
  }

  ColumnSample column(Expression expression) {
    if (expression instanceof Expression.Column column) {
      return stored(column);
    }
    // Plans print this cast on every varchar.
    if (expression instanceof Expression.Cast cast
        && cast.type().equals("text")
        && cast.operand() instanceof Expression.Column column
        && SqlType.named(stored(column).column.type()) == SqlType.TEXT) {
      return stored(column);
    }
    return computed.get(withoutAliases(expression), () -> compute(operand(expression)));
  }

  /** Returns the text that a pattern sees: with a char's padding, and in lower case for ILIKE. */
  ColumnSample likeSubject(Expression expression, boolean folded) {
    Operand operand = operand(expression);
    InexactEvaluationException.unless(operand.type().kind == Table.Kind.TEXT);
    if (!folded && operand.type() == SqlType.TEXT) {
      return column(expression);
    }
    int width = operand.type() == SqlType.CHAR ? SqlType.modifier(declaredType(expression)) : 0;
    InexactEvaluationException.unless(width >= 0 && width <= MAX_PADDING);
    Collation collation = Operand.collation(operand.columns());
    Operand subject =
        operand.map(
            SqlType.TEXT,
            value -> {
              String text = value + " ".repeat(Math.max(0, width - Texts.length((String) value)));
              return folded ? collation.lower(text) : text;
            });
    return computed.get(
        new LikeSubject(withoutAliases(expression), folded), () -> compute(subject));
  }

  private String declaredType(Expression expression) {
    return expression instanceof Expression.Column column ? stored(column).column.type() : "";
  }

  Operand operand(Expression expression) {
    if (expression instanceof Expression.Column column) {
      return stored(column).values();
    }
    if (expression instanceof Expression.Constant constant) {
      return Operand.of(constant);
    }
    if (expression instanceof Expression.Cast cast) {
      return Conversions.apply(operand(cast.operand()), cast.type(), session);
    }
    if (expression instanceof Expression.Call call) {
      return call(call);
    }
    throw new InexactEvaluationException();
  }

  /** Returns an expression's type, which is known even where its values are hidden. */
  SqlType type(Expression expression) {
    if (expression instanceof Expression.Cast cast) {
      return SqlType.named(cast.type());
    }
    return expression instanceof Expression.Column column
        ? SqlType.named(stored(column).column.type())
        : operand(expression).type();
  }

  private Operand call(Expression.Call call) {
    List<Expression> arguments = call.arguments();
    if (call.name().equals(Expression.Call.CASE)) {
      return choice(arguments);
    }
    if (call.name().equals("to_tsvector") && !arguments.isEmpty()) {
      String configuration =
          arguments.size() == 1 ? "" : (String) operand(arguments.get(0)).constant(SqlType.LABEL);
      return TextSearch.vector(
          arguments.get(arguments.size() - 1),
          name ->
              operand(
                  new Expression.Column(
                      "",
                      new TextSearch.Vector(name, Optional.of(configuration)).column().name())));
    }
    return Functions.apply(call.name(), arguments.stream().map(this::argument).toList(), session);
  }

  /** A document's field has far fewer distinct values than the documents, so it is coded first. */
  private Operand argument(Expression expression) {
    return expression instanceof Expression.Call call && call.name().equals("->")
        ? column(call).values()
        : operand(expression);
  }

  private Operand choice(List<Expression> arguments) {
    RowFilter filter = new RowFilter(this);
    List<long[]> chosen = new ArrayList<>();
    List<Operand> results = new ArrayList<>();
    Set<InputColumn> read = new HashSet<>();
    for (Expression argument : arguments) {
      if (argument instanceof Expression.Condition condition) {
        chosen.add(filter.rows(condition.predicate(), true));
        for (Expression node : Trees.nodes(condition)) {
          if (node instanceof Expression.Column column) {
            read.add(stored(column));
          }
        }
      } else {
        results.add(operand(argument));
      }
    }
    SqlType type = results.get(0).type();
    InexactEvaluationException.unless(results.stream().allMatch(result -> result.type() == type));
    read.addAll(Operand.columns(results));
    return new Operand(
        type,
        read,
        row -> {
          int branch = 0;
          while (branch < chosen.size() && !Bits.has(chosen.get(branch), row)) {
            branch++;
          }
          return results.get(branch).at(row);
        });
  }

  private static Expression withoutAliases(Expression expression) {
    return Trees.rewrite(
        expression,
        node ->
            node instanceof Expression.Column column
                ? new Expression.Column("", column.name())
                : node);
  }

  private ColumnSample stored(Expression.Column name) {
    ColumnSample column = columns.get(name.name());
    if (column == null) {
      throw new InexactEvaluationException();
    }
    return column;
  }

  /** An expression over one column is computed once for each distinct value. */
  private ColumnSample compute(Operand operand) {
    Table.Column column = new Table.Column("", "", operand.type().kind);
    Collation collation = Operand.collation(operand.columns());
    ColumnSample only = ColumnSample.onlyInputOf(operand);
    if (only != null) {
      return only.recoded(column, collation, operand.type(), only.byCode(operand));
    }
    @Nullable Object[] values = new Object[rows];
    Arrays.setAll(values, operand::at);
    return ColumnSample.coded(column, collation, operand.type(), values);
  }
}
