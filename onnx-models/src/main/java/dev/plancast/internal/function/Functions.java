package dev.plancast.internal.function;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Expression;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/**
 * The functions and operators that can be computed on a sample. A new one goes into the class for
 * the type of its first argument, and an operator with a boolean result also into the parser's list
 * of tests.
 */
public final class Functions {

  private Functions() {}

  public static Operand apply(String name, List<Operand> arguments, SessionTime session) {
    if (arguments.isEmpty()) {
      SqlType type = TimeFunctions.CLOCKS.get(name);
      if (type == null) {
        throw new InexactEvaluationException();
      }
      return Conversions.convert(Operand.of(SqlType.TIMESTAMPTZ, session.now()), type, session);
    }
    return switch (name) {
      case "coalesce" -> choose(arguments, Comparator.comparingInt(unused -> 0));
      case "least" -> choose(arguments, order(arguments));
      case "greatest" -> choose(arguments, order(arguments).reversed());
      case "nullif" -> nullIf(arguments);
      case "extract", "date_part", "date_trunc", "to_char", "timezone" ->
          TimeFunctions.apply(name, arguments, session);
      case "date" -> Conversions.convert(arguments.get(0), SqlType.DATE, session);
      case Expression.Call.EQUALS_ANY -> ArrayFunctions.equalsAny(arguments);
      default -> byType(name, arguments, session);
    };
  }

  private static Operand byType(String name, List<Operand> arguments, SessionTime session) {
    Operand first = arguments.get(0);
    if (arguments.size() == 2
        && (isTimeOrInterval(first) || arguments.get(1).type() == SqlType.INTERVAL)) {
      return TimeFunctions.arithmetic(name, first, arguments.get(1), session);
    }
    return switch (first.type()) {
      case TEXT, CHAR, CITEXT -> TextFunctions.apply(name, arguments);
      case JSONB -> JsonFunctions.apply(name, arguments);
      case ARRAY -> ArrayFunctions.apply(name, arguments);
      case TSVECTOR, TSQUERY -> TextSearch.apply(name, arguments);
      default -> Arithmetic.apply(name, arguments);
    };
  }

  private static boolean isTimeOrInterval(Operand operand) {
    return operand.type() == SqlType.TIMESTAMP
        || operand.type() == SqlType.TIMESTAMPTZ
        || operand.type() == SqlType.INTERVAL;
  }

  private static Comparator<Object> order(List<Operand> arguments) {
    SqlType type = arguments.get(0).type();
    InexactEvaluationException.unless(
        type.kind == Table.Kind.NUMBER || type.kind == Table.Kind.TIME);
    return type.orderAgainst(type);
  }

  /** Picks the earliest of the least values that aren't NULL. */
  private static Operand choose(List<Operand> arguments, Comparator<Object> order) {
    SqlType type = arguments.get(0).type();
    InexactEvaluationException.unless(
        arguments.stream().allMatch(argument -> argument.type() == type));
    return new Operand(
        type,
        Operand.columns(arguments),
        row ->
            arguments.stream()
                .map(argument -> argument.at(row))
                .filter(Objects::nonNull)
                .min(order)
                .orElse(null));
  }

  private static Operand nullIf(List<Operand> arguments) {
    InexactEvaluationException.unless(arguments.size() == 2);
    Operand operand = arguments.get(0);
    Operand other = arguments.get(1);
    InexactEvaluationException.unless(
        operand.type() != SqlType.CITEXT && operand.type() != SqlType.JSONB);
    Comparator<Object> order = operand.type().orderAgainst(other.type());
    return new Operand(
        operand.type(),
        Operand.columns(arguments),
        row -> {
          Object a = operand.at(row);
          Object b = other.at(row);
          return a != null && b != null && order.compare(a, b) == 0 ? null : a;
        });
  }
}
