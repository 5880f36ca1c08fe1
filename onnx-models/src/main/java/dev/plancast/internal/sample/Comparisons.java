package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.function.Collation;
import dev.plancast.internal.function.Conversions;
import dev.plancast.internal.function.InexactEvaluationException;
import dev.plancast.internal.function.Json;
import dev.plancast.internal.function.JsonFunctions;
import dev.plancast.internal.function.Operand;
import dev.plancast.internal.function.SqlType;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Operator;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.predicate.Trees;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the rows for which a comparison is true, as a new set. Safe to share between threads. */
final class Comparisons {

  private static final int REMEMBERED = 128;

  private final SampleExpressions expressions;
  private final Memo<long[]> slow = new Memo<>(REMEMBERED);

  Comparisons(SampleExpressions expressions) {
    this.expressions = expressions;
  }

  long[] rows(Expression left, Operator operator, Expression right) {
    if (new Predicate.Comparison(left, operator, right).isTest()) {
      Expression.Call test = (Expression.Call) left;
      boolean truth =
          "true".equals(((Expression.Constant) right).text()) == (operator == Operator.EQUAL);
      return remembered(left, operator, right, () -> passing(test, truth));
    }
    if (operator.isPattern()) {
      return remembered(left, operator, right, () -> like(left, operator, right));
    }
    Operand value = expressions.operand(right);
    if (!value.columns().isEmpty()
        && Trees.nodes(left).stream().noneMatch(Expression.Column.class::isInstance)) {
      return rows(right, operator.turnedRound().orElseThrow(), left);
    }
    if (!value.columns().isEmpty()) {
      return remembered(
          left, operator, right, () -> general(expressions.operand(left), operator, value));
    }
    if (value.type() == SqlType.JSONB) {
      InexactEvaluationException.unless(operator.isEquality());
      Expression.Call equal = new Expression.Call(JsonFunctions.EQUALS, List.of(left, right));
      return remembered(left, operator, right, () -> passing(equal, operator == Operator.EQUAL));
    }
    ColumnSample column = subject(left, value.type());
    return againstConstant(column, operator, comparable(value, column));
  }

  /** Finds the rows that are IN a list of constants, or else those that are NOT IN it. */
  long[] listed(Expression left, List<Expression> constants, boolean in) {
    ColumnSample column = subject(left, expressions.type(constants.get(0)));
    InexactEvaluationException.unless(column.type() != SqlType.JSONB);
    BitSet codes = new BitSet(column.distinct() + 1);
    for (Expression constant : constants) {
      Operand operand = comparable(expressions.operand(constant), column);
      Object value = operand.at(0);
      if (value == null && !in) {
        return Bits.none(expressions.rows());
      }
      int code = value == null ? 0 : column.search(value, operand.type());
      if (code > 0) {
        codes.set(code);
      }
    }
    return holding(column, codes, in);
  }

  private long[] remembered(
      Expression left, Operator operator, Expression right, Supplier<long[]> work) {
    return slow.get(new Predicate.Comparison(left, operator, right), work).clone();
  }

  /** Returns the values that are compared with a constant, which for citext are in lower case. */
  private ColumnSample subject(Expression left, SqlType against) {
    return against == SqlType.CITEXT
        ? expressions.likeSubject(left, true)
        : expressions.column(left);
  }

  /** Converts a constant as the operator between its type and the column's does. */
  private Operand comparable(Operand constant, ColumnSample column) {
    if (constant.type() == SqlType.CITEXT) {
      return constant.map(SqlType.TEXT, value -> column.collation.lower((String) value));
    }
    boolean instant = column.type() == SqlType.TIMESTAMPTZ;
    return column.kind() == Table.Kind.TIME && instant != (constant.type() == SqlType.TIMESTAMPTZ)
        ? Conversions.convert(
            constant, instant ? SqlType.TIMESTAMPTZ : SqlType.TIMESTAMP, expressions.session)
        : constant;
  }

  /** Finds the rows for which a boolean function has the given truth. */
  private long[] passing(Expression.Call test, boolean truth) {
    if (test.name().equals("@>")
        && test.arguments().size() == 2
        && test.arguments().get(1) instanceof Expression.Constant part
        && part.type().equals("jsonb")
        && Json.parse(String.valueOf(part.text())) instanceof Map<?, ?> fields
        && !fields.isEmpty()) {
      return havingFields(test.arguments().get(0), fields, truth);
    }
    Operand operand = expressions.operand(test);
    InexactEvaluationException.unless(operand.type() == SqlType.BOOLEAN);
    Long wanted = SqlType.truth(truth);
    ColumnSample only = ColumnSample.onlyInputOf(operand);
    if (only == null) {
      return Bits.where(expressions.rows(), row -> wanted.equals(operand.at(row)));
    }
    @Nullable Object[] results = only.byCode(operand);
    BitSet codes = new BitSet(results.length);
    for (int code = 0; code < results.length; code++) {
      codes.set(code, wanted.equals(results[code]));
    }
    return only.codes.in(codes);
  }

  /** Tests each field apart, so that a new constant needs no document to be read again. */
  private long[] havingFields(Expression document, Map<?, ?> fields, boolean truth) {
    long[] rows = Bits.all(expressions.rows());
    fields.forEach(
        (key, value) -> {
          Expression field =
              new Expression.Call(
                  "->", List.of(document, new Expression.Constant((String) key, "text")));
          Expression part = new Expression.Constant(Json.print(value), "jsonb");
          Bits.and(
              rows,
              passing(
                  new Expression.Call(JsonFunctions.CONTAINS_NESTED, List.of(field, part)), true));
        });
    return truth
        ? rows
        : Bits.andNot(expressions.column(document).codes.between(1, Integer.MAX_VALUE), rows);
  }

  private static long[] inEnumOrder(ColumnSample column, Operator operator, Object label) {
    List<String> labels = column.collation.labels();
    int place = labels.indexOf((String) label);
    InexactEvaluationException.unless(place >= 0 && column.form() == ColumnSample.Form.PLAIN);
    BitSet codes = new BitSet();
    for (int code = 1; code <= column.distinct(); code++) {
      codes.set(code, holds(operator, labels.indexOf(column.text(code)) - place));
    }
    return column.codes.in(codes);
  }

  private static long[] againstConstant(ColumnSample column, Operator operator, Operand constant) {
    Codes codes = column.codes;
    Object value = constant.at(0);
    if (value == null) {
      return Bits.none(codes.size());
    }
    if (!operator.isEquality() && !column.collation.labels().isEmpty()) {
      return inEnumOrder(column, operator, value);
    }
    InexactEvaluationException.unless(operator.isEquality() || isSorted(column));
    int found = column.search(value, constant.type());
    int equal = Math.abs(found);
    int above = found > 0 ? equal + 1 : equal;
    return switch (operator) {
      case LESS -> codes.between(1, equal);
      case LESS_OR_EQUAL -> codes.between(1, above);
      case GREATER -> codes.between(above, Integer.MAX_VALUE);
      case GREATER_OR_EQUAL -> codes.between(equal, Integer.MAX_VALUE);
      case EQUAL -> codes.between(equal, above);
      default -> Bits.andNot(codes.between(1, Integer.MAX_VALUE), codes.between(equal, above));
    };
  }

  private long[] general(Operand left, Operator operator, Operand right) {
    boolean instants = left.type() == SqlType.TIMESTAMPTZ || right.type() == SqlType.TIMESTAMPTZ;
    Operand first =
        instants ? Conversions.convert(left, SqlType.TIMESTAMPTZ, expressions.session) : left;
    Operand second =
        instants ? Conversions.convert(right, SqlType.TIMESTAMPTZ, expressions.session) : right;
    SqlType type = first.type();
    InexactEvaluationException.unless(
        type != SqlType.JSONB && type != SqlType.CITEXT && type != SqlType.TSVECTOR);
    InexactEvaluationException.unless(
        operator.isEquality()
            || isSorted(type, Operand.collation(Operand.columns(List.of(first, second)))));
    Comparator<Object> order = type.orderAgainst(second.type());
    return Bits.where(
        expressions.rows(),
        row -> {
          Object a = first.at(row);
          Object b = second.at(row);
          return a != null && b != null && holds(operator, order.compare(a, b));
        });
  }

  private static boolean holds(Operator operator, int sign) {
    return switch (operator) {
      case LESS -> sign < 0;
      case LESS_OR_EQUAL -> sign <= 0;
      case GREATER -> sign > 0;
      case GREATER_OR_EQUAL -> sign >= 0;
      case EQUAL -> sign == 0;
      default -> sign != 0;
    };
  }

  /** Tells whether a column's codes are in the server's order. A uuid sorts as its text does. */
  private static boolean isSorted(ColumnSample column) {
    return column.form() == ColumnSample.Form.PLAIN
        && (column.column.type().equals("uuid") || isSorted(column.type(), column.collation));
  }

  private static boolean isSorted(SqlType type, Collation collation) {
    return switch (type.kind) {
      case TEXT -> collation.byteOrder();
      case LABEL, OTHER -> type == SqlType.INTERVAL;
      default -> true;
    };
  }

  private long[] like(Expression left, Operator operator, Expression right) {
    boolean folded = operator.ignoresCase() || expressions.type(left) == SqlType.CITEXT;
    ColumnSample column = expressions.likeSubject(left, folded);
    Operand operand = expressions.operand(right);
    InexactEvaluationException.unless(
        operand.columns().isEmpty()
            && (operand.type() == SqlType.TEXT || operand.type() == SqlType.CITEXT));
    if (!(operand.at(0) instanceof String text)) {
      return Bits.none(expressions.rows());
    }
    column.requireAddressesFor(text);
    LikePattern pattern = new LikePattern(folded ? column.collation.lower(text) : text);
    boolean wanted = operator == Operator.LIKE || operator == Operator.ILIKE;
    return holding(column, pattern.codes(column.dictionary), wanted);
  }

  private static long[] holding(ColumnSample column, BitSet codes, boolean wanted) {
    long[] rows = column.codes.in(codes);
    return wanted ? rows : Bits.andNot(column.codes.between(1, Integer.MAX_VALUE), rows);
  }
}
