package dev.plancast.internal.function;

import dev.plancast.internal.predicate.ArrayValues;
import dev.plancast.internal.predicate.Expression;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Operators and functions of arrays, whose elements are compared by their text. */
final class ArrayFunctions {

  private ArrayFunctions() {}

  static Operand apply(String name, List<Operand> arguments) {
    Operand array = arguments.get(0);
    if (arguments.size() == 1) {
      InexactEvaluationException.unless(name.equals("cardinality"));
      return array.map(SqlType.INTEGER, value -> (long) elements(value).size());
    }
    InexactEvaluationException.unless(arguments.size() == 2);
    Operand other = arguments.get(1);
    if (name.equals("array_length")) {
      InexactEvaluationException.unless(other.constant(SqlType.INTEGER).equals(1L));
      return array.map(SqlType.INTEGER, ArrayFunctions::length);
    }
    if (name.equals(Expression.Call.SUBSCRIPT)) {
      return element(array, (Long) other.constant(SqlType.INTEGER));
    }
    boolean turned = array.columns().isEmpty();
    List<@Nullable String> given = elements((turned ? array : other).constant(SqlType.ARRAY));
    Operand column = turned ? other : array;
    InexactEvaluationException.unless(column.type() == SqlType.ARRAY);
    if (name.equals("&&")) {
      Set<@Nullable String> wanted = new HashSet<>(given);
      return column.test(
          value ->
              elements(value).stream().anyMatch(each -> each != null && wanted.contains(each)));
    }
    InexactEvaluationException.unless(name.equals("@>") || name.equals("<@"));
    return name.equals("@>") == turned
        ? column.test(value -> containsAll(given, elements(value)))
        : column.test(value -> containsAll(elements(value), given));
  }

  /** Computes {@code value = ANY (array)}, which is NULL if a NULL might have been the value. */
  static Operand equalsAny(List<Operand> arguments) {
    Operand value = arguments.get(0);
    Operand array = arguments.get(1);
    InexactEvaluationException.unless(
        array.type() == SqlType.ARRAY && value.type() == elementType(array));
    return new Operand(
        SqlType.BOOLEAN,
        Operand.columns(arguments),
        row -> {
          Object text = array.at(row);
          if (text == null) {
            return null;
          }
          List<@Nullable String> elements = elements(text);
          Object sought = value.at(row);
          boolean found = sought != null && elements.contains(sought.toString());
          boolean unknown = !elements.isEmpty() && (sought == null || elements.contains(null));
          return !found && unknown ? null : SqlType.truth(found);
        });
  }

  /** Returns the elements of a constant array that has no NULL. */
  static List<String> strings(Operand constant) {
    List<String> strings = new ArrayList<>();
    for (String element : elements(constant.constant(SqlType.ARRAY))) {
      if (element == null) {
        throw new InexactEvaluationException();
      }
      strings.add(element);
    }
    return strings;
  }

  /** Returns the type of the elements of an array that comes from one stored column. */
  static SqlType elementType(Operand array) {
    InexactEvaluationException.unless(array.columns().size() == 1);
    return SqlType.elementOf(array.columns().iterator().next().declaredType());
  }

  private static Operand element(Operand array, long place) {
    SqlType type = elementType(array);
    return array.map(
        type,
        value -> {
          List<@Nullable String> elements = flat(value);
          String element =
              place < 1 || place > elements.size() ? null : elements.get((int) place - 1);
          return element == null ? null : type.parse(element);
        });
  }

  private static @Nullable Long length(Object array) {
    long length = flat(array).size();
    return length == 0 ? null : length;
  }

  private static boolean containsAll(List<@Nullable String> whole, List<@Nullable String> part) {
    return !part.contains(null) && whole.containsAll(part);
  }

  /** Declines an array that has several dimensions, or doesn't start at 1. */
  private static List<@Nullable String> flat(Object array) {
    String text = (String) array;
    InexactEvaluationException.unless(text.startsWith("{") && !text.startsWith("{{"));
    return elements(text);
  }

  private static List<@Nullable String> elements(Object array) {
    return ArrayValues.elements((String) array).orElseThrow(InexactEvaluationException::new);
  }
}
