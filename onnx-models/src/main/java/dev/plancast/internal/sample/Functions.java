package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.Table;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** The functions and operators that can be computed on a sample. */
final class Functions {

  private Functions() {}

  static Term apply(String name, List<Term> arguments) {
    Inexact.unless(!arguments.isEmpty());
    return switch (name) {
      case "coalesce" -> choose(arguments, Comparator.comparingInt(unused -> 0));
      case "least" -> choose(arguments, order(arguments));
      case "greatest" -> choose(arguments, order(arguments).reversed());
      case "nullif" -> nullIf(arguments);
      case "extract", "date_part", "date_trunc", "to_char" -> TimeFunctions.apply(name, arguments);
      default ->
          arguments.get(0).type().kind == Table.Kind.TEXT
              ? TextFunctions.apply(name, arguments)
              : Arithmetic.apply(name, arguments);
    };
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
