package dev.plancast.internal.sample;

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
record Term(SqlType type, Set<ColumnSample> columns, Values values) {

  /** Computes a row's value, or null for NULL. */
  interface Values {
    @Nullable Object at(int row);
  }

  private static final int MAX_INTEGER_LENGTH = 18;
  private static final int MAX_SCALE = 1000;

  static Term of(ColumnSample column) {
    Inexact.unless(column.form() == ColumnSample.Form.PLAIN);
    int scale = column.type() == SqlType.NUMERIC ? SqlType.modifier(column.column.type()) : 0;
    Term term = new Term(column.type(), Set.of(column), column::valueAt);
    // The dictionary drops trailing zeros, and a quotient's digits depend on them.
    return scale <= 0 || scale > MAX_SCALE
        ? term
        : term.map(SqlType.NUMERIC, value -> ((BigDecimal) value).setScale(scale));
  }

  static Term of(Expression.Constant constant) {
    String text = constant.text();
    SqlType type = constant.type().isEmpty() ? bareType(text) : SqlType.named(constant.type());
    return of(type, text == null ? null : type.parse(text));
  }

  static Term of(SqlType type, @Nullable Object value) {
    return new Term(type, Set.of(), row -> value);
  }

  private static SqlType bareType(@Nullable String text) {
    if (text == null || text.equals("true") || text.equals("false")) {
      return SqlType.BOOLEAN;
    }
    boolean whole = text.length() <= MAX_INTEGER_LENGTH && text.indexOf('.') < 0;
    return whole ? SqlType.INTEGER : SqlType.NUMERIC;
  }

  static Set<ColumnSample> columns(List<Term> terms) {
    Set<ColumnSample> columns = new HashSet<>();
    terms.forEach(term -> columns.addAll(term.columns()));
    return columns;
  }

  /** Returns the collation of text made from these columns, which is known only if they agree. */
  static Collation collation(Set<ColumnSample> columns) {
    List<Collation> collations =
        columns.stream()
            .filter(column -> column.kind() == Table.Kind.TEXT || column.kind() == Table.Kind.OTHER)
            .map(column -> column.collation)
            .distinct()
            .toList();
    return collations.size() == 1 ? collations.get(0) : Collation.UNKNOWN;
  }

  /** Computes a row's value. Where PostgreSQL would raise an error, this declines. */
  @Nullable Object at(int row) {
    try {
      return values.at(row);
    } catch (ArithmeticException | DateTimeException e) {
      throw new Inexact();
    }
  }

  /** Returns the column that it reads, if it reads exactly one. */
  @Nullable ColumnSample onlyColumn() {
    return columns.size() == 1 ? columns.iterator().next() : null;
  }

  /** Computes the value for each code of the only column that it reads. */
  @Nullable Object[] byCode(ColumnSample only) {
    int[] rows = only.codes.examples();
    @Nullable Object[] results = new Object[rows.length];
    for (int code = 0; code < rows.length; code++) {
      results[code] = rows[code] < 0 ? null : at(rows[code]);
    }
    return results;
  }

  /** Returns the value of a term that has to be a constant of the given type. */
  Object constant(SqlType expected) {
    Object value = columns.isEmpty() && type == expected ? at(0) : null;
    if (value == null) {
      throw new Inexact();
    }
    return value;
  }

  /** Applies a function that gives NULL for NULL. */
  Term map(SqlType result, Function<Object, @Nullable Object> function) {
    return new Term(
        result,
        columns,
        row -> {
          Object value = values.at(row);
          return value == null ? null : function.apply(value);
        });
  }

  /** Applies a test that gives NULL for NULL. */
  Term test(java.util.function.Predicate<String> test) {
    return map(SqlType.BOOLEAN, value -> SqlType.truth(test.test((String) value)));
  }

  /** Applies a function of two terms that gives NULL if either is NULL. */
  Term zip(Term other, SqlType result, BinaryOperator<Object> function) {
    return new Term(
        result,
        columns(List.of(this, other)),
        row -> {
          Object a = values.at(row);
          Object b = other.values.at(row);
          return a == null || b == null ? null : function.apply(a, b);
        });
  }
}
