package dev.plancast.internal.sample;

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
final class Functions {

  private Functions() {}

  static Term apply(String name, List<Term> arguments, SessionTime session) {
    if (arguments.isEmpty()) {
      SqlType type = TimeFunctions.CLOCKS.get(name);
      if (type == null) {
        throw new Inexact();
      }
      return Casts.convert(Term.of(SqlType.TIMESTAMPTZ, session.now()), type, session);
    }
    return switch (name) {
      case "coalesce" -> choose(arguments, Comparator.comparingInt(unused -> 0));
      case "least" -> choose(arguments, order(arguments));
      case "greatest" -> choose(arguments, order(arguments).reversed());
      case "nullif" -> nullIf(arguments);
      case "extract", "date_part", "date_trunc", "to_char", "timezone" ->
          TimeFunctions.apply(name, arguments, session);
      case "date" -> Casts.convert(arguments.get(0), SqlType.DATE, session);
      case Expression.Call.EQUALS_ANY -> ArrayFunctions.equalsAny(arguments);
      default -> byType(name, arguments, session);
    };
  }

  private static Term byType(String name, List<Term> arguments, SessionTime session) {
    Term first = arguments.get(0);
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

  private static boolean isTimeOrInterval(Term term) {
    return term.type() == SqlType.TIMESTAMP
        || term.type() == SqlType.TIMESTAMPTZ
        || term.type() == SqlType.INTERVAL;
  }

  private static Comparator<Object> order(List<Term> arguments) {
    SqlType type = arguments.get(0).type();
    Inexact.unless(type.kind == Table.Kind.NUMBER || type.kind == Table.Kind.TIME);
    return type.orderAgainst(type);
  }

  /** Picks the earliest of the least values that aren't NULL. */
  private static Term choose(List<Term> arguments, Comparator<Object> order) {
    SqlType type = arguments.get(0).type();
    Inexact.unless(arguments.stream().allMatch(argument -> argument.type() == type));
    return new Term(
        type,
        Term.columns(arguments),
        row ->
            arguments.stream()
                .map(argument -> argument.at(row))
                .filter(Objects::nonNull)
                .min(order)
                .orElse(null));
  }

  private static Term nullIf(List<Term> arguments) {
    Inexact.unless(arguments.size() == 2);
    Term term = arguments.get(0);
    Term other = arguments.get(1);
    Inexact.unless(term.type() != SqlType.CITEXT && term.type() != SqlType.JSONB);
    Comparator<Object> order = term.type().orderAgainst(other.type());
    return new Term(
        term.type(),
        Term.columns(arguments),
        row -> {
          Object a = term.at(row);
          Object b = other.at(row);
          return a != null && b != null && order.compare(a, b) == 0 ? null : a;
        });
  }
}
