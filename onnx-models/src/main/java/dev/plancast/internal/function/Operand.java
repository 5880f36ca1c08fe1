package dev.plancast.internal.function;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Expression;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An expression that is ready to be computed for a sampled row. Immutable.
 *
 * @param columns what it reads, which for a constant is nothing
 */
public record Operand(SqlType type, Set<InputColumn> columns, Values values) {

  /** Computes a row's value, or null for NULL. */
  public interface Values {
    @Nullable Object at(int row);
  }

  private static final int MAX_INTEGER_LENGTH = 18;
  private static final int MAX_SCALE = 1000;

  /** Reads a column's values. */
  public static Operand of(InputColumn column, SqlType type, Values values) {
    int scale = type == SqlType.NUMERIC ? SqlType.modifier(column.declaredType()) : 0;
    Operand operand = new Operand(type, Set.of(column), values);
    // The dictionary drops trailing zeros, and a quotient's digits depend on them.
    return scale <= 0 || scale > MAX_SCALE
        ? operand
        : operand.map(SqlType.NUMERIC, value -> ((BigDecimal) value).setScale(scale));
  }

  public static Operand of(Expression.Constant constant) {
    String text = constant.text();
    SqlType type = constant.type().isEmpty() ? bareType(text) : SqlType.named(constant.type());
    return of(type, text == null ? null : type.parse(text));
  }

  public static Operand of(SqlType type, @Nullable Object value) {
    return new Operand(type, Set.of(), row -> value);
  }

  private static SqlType bareType(@Nullable String text) {
    if (text == null || text.equals("true") || text.equals("false")) {
      return SqlType.BOOLEAN;
    }
    boolean whole = text.length() <= MAX_INTEGER_LENGTH && text.indexOf('.') < 0;
    return whole ? SqlType.INTEGER : SqlType.NUMERIC;
  }

  public static Set<InputColumn> columns(List<Operand> operands) {
    Set<InputColumn> columns = new HashSet<>();
    operands.forEach(operand -> columns.addAll(operand.columns()));
    return columns;
  }

  /** Returns the collation of text made from these columns, which is known only if they agree. */
  public static Collation collation(Set<InputColumn> columns) {
    List<Collation> collations =
        columns.stream()
            .filter(column -> column.kind() == Table.Kind.TEXT || column.kind() == Table.Kind.OTHER)
            .map(InputColumn::collation)
            .distinct()
            .toList();
    return collations.size() == 1 ? collations.get(0) : Collation.UNKNOWN;
  }

  /** Computes a row's value. Where PostgreSQL would raise an error, this declines. */
  public @Nullable Object at(int row) {
    try {
      return values.at(row);
    } catch (ArithmeticException | DateTimeException e) {
      throw new InexactEvaluationException();
    }
  }

  /** Returns the value of an operand that has to be a constant of the given type. */
  public Object constant(SqlType expected) {
    Object value = columns.isEmpty() && type == expected ? at(0) : null;
    if (value == null) {
      throw new InexactEvaluationException();
    }
    return value;
  }

  /** Applies a function that gives NULL for NULL. */
  public Operand map(SqlType result, Function<Object, @Nullable Object> function) {
    return new Operand(
        result,
        columns,
        row -> {
          Object value = values.at(row);
          return value == null ? null : function.apply(value);
        });
  }

  /** Applies a test that gives NULL for NULL. */
  public Operand test(java.util.function.Predicate<String> test) {
    return map(SqlType.BOOLEAN, value -> SqlType.truth(test.test((String) value)));
  }

  /** Applies a function of two operands that gives NULL if either is NULL. */
  public Operand zip(Operand other, SqlType result, BinaryOperator<Object> function) {
    return new Operand(
        result,
        columns(List.of(this, other)),
        row -> {
          Object a = values.at(row);
          Object b = other.values.at(row);
          return a == null || b == null ? null : function.apply(a, b);
        });
  }
}
