package dev.plancast.internal.predicate;

import dev.plancast.internal.predicate.Expression.Call;
import dev.plancast.internal.predicate.Expression.Cast;
import dev.plancast.internal.predicate.Expression.Constant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Lists the elements of an array. */
public final class ArrayValues {

  private ArrayValues() {}

  /** Returns the elements, or nothing if the plan doesn't show them, as for a parameter. */
  public static Optional<List<Expression>> of(Expression array) {
    if (array instanceof Constant constant) {
      String literal = constant.text();
      return literal == null ? Optional.empty() : parse(literal, elementType(constant.type()));
    }
    if (array instanceof Cast cast) {
      String type = elementType(cast.type());
      return of(cast.operand())
          .map(values -> values.stream().map(value -> converted(value, type)).toList());
    }
    return array instanceof Call call && call.name().equals(ExpressionReader.ARRAY)
        ? Optional.of(call.arguments())
        : Optional.empty();
  }

  private static Expression converted(Expression value, String type) {
    // A list of varchar is printed with a cast to text, which changes no value.
    return value instanceof Constant constant
            && constant.type().equals("character varying")
            && type.equals("text")
        ? new Constant(constant.text(), type)
        : new Cast(value, type);
  }

  private static String elementType(String type) {
    return type.endsWith("[]") ? type.substring(0, type.length() - 2) : type;
  }

  private static Optional<List<Expression>> parse(String literal, String type) {
    return elements(literal)
        .map(texts -> texts.stream().<Expression>map(text -> new Constant(text, type)).toList());
  }

  /** Reads a literal such as {@code {a,"b c",NULL}}. It ignores dimensions, as ANY and ALL do. */
  public static Optional<List<@Nullable String>> elements(String literal) {
    int at = literal.indexOf('{');
    if (at < 0 || !literal.endsWith("}")) {
      return Optional.empty();
    }
    List<@Nullable String> values = new ArrayList<>();
    while (at < literal.length()) {
      char first = literal.charAt(at);
      if (isDelimiter(first)) {
        at++;
      } else if (first == '"') {
        StringBuilder value = new StringBuilder();
        for (at++; at < literal.length() - 1 && literal.charAt(at) != '"'; at++) {
          value.append(literal.charAt(literal.charAt(at) == '\\' ? ++at : at));
        }
        if (++at >= literal.length()) {
          return Optional.empty();
        }
        values.add(value.toString());
      } else {
        int start = at;
        while (!isDelimiter(literal.charAt(at))) {
          at++;
        }
        String value = literal.substring(start, at);
        values.add(value.equals("NULL") ? null : value);
      }
    }
    return Optional.of(values);
  }

  private static boolean isDelimiter(char c) {
    return c == ',' || c == '{' || c == '}';
  }
}
