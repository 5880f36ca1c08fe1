package dev.plancast.internal.function;

import dev.plancast.internal.catalog.Table;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Operators and functions of {@code jsonb}. One that meets a hidden value declines. */
public final class JsonFunctions {

  /** {@code a @> b} for values inside documents, where an array doesn't contain a bare element. */
  public static final String CONTAINS_NESTED = "nested @>";

  /** Equality, for which 1.0 and 1.00 are one number. */
  public static final String EQUALS = "jsonb_eq";

  private static final Pattern INDEX = Pattern.compile("[+-]?\\d{1,9}");

  private JsonFunctions() {}

  static Operand apply(String name, List<Operand> arguments) {
    Operand json = arguments.get(0);
    if (arguments.size() == 1) {
      return switch (name) {
        case "jsonb_typeof" -> json.map(SqlType.TEXT, text -> typeOf(parse(text)));
        case "jsonb_array_length" -> json.map(SqlType.INTEGER, text -> length(parse(text)));
        default -> throw new InexactEvaluationException();
      };
    }
    InexactEvaluationException.unless(arguments.size() == 2);
    Operand other = arguments.get(1);
    return switch (name) {
      case "->", "->>" -> {
        Object step = other.constant(other.type());
        yield extract(json, name.equals("->>"), value -> step(value, step));
      }
      case "#>", "#>>", "jsonb_extract_path", "jsonb_extract_path_text" -> {
        List<String> path = ArrayFunctions.strings(other);
        yield extract(
            json, name.equals("#>>") || name.endsWith("_text"), value -> follow(value, path));
      }
      case "?", "jsonb_exists" ->
          exists(json, List.of((String) other.constant(SqlType.TEXT)), true);
      case "?|", "jsonb_exists_any" -> exists(json, ArrayFunctions.strings(other), false);
      case "?&", "jsonb_exists_all" -> exists(json, ArrayFunctions.strings(other), true);
      default -> compare(name, json, parse(other.constant(SqlType.JSONB)));
    };
  }

  static Operand cast(Operand json, SqlType to) {
    if (to == SqlType.TEXT) {
      return json.map(to, text -> Json.whole((String) text));
    }
    return json.map(
        to,
        text -> {
          Object value = parse(text);
          if (to == SqlType.BOOLEAN && value instanceof Boolean truth) {
            return SqlType.truth(truth);
          }
          InexactEvaluationException.unless(
              to.kind == Table.Kind.NUMBER && value instanceof BigDecimal);
          return Numbers.convert(value, SqlType.NUMERIC, to);
        });
  }

  private static Operand compare(String name, Operand json, Object other) {
    return switch (name) {
      case "@>", "jsonb_contains" -> json.test(text -> containsAtTop(parse(text), other));
      case "<@" -> json.test(text -> containsAtTop(other, parse(text)));
      case CONTAINS_NESTED -> json.test(text -> contains(parse(text), other));
      case EQUALS -> json.test(text -> equal(parse(text), other));
      default -> throw new InexactEvaluationException();
    };
  }

  private static Object parse(Object text) {
    return known(Json.parse((String) text));
  }

  private static Object known(Object value) {
    InexactEvaluationException.unless(value != Json.Marker.HIDDEN);
    return value;
  }

  private static Operand extract(
      Operand json, boolean asText, Function<Object, @Nullable Object> find) {
    return json.map(
        asText ? SqlType.TEXT : SqlType.JSONB,
        text -> {
          Object found = find.apply(parse(text));
          if (found == null || (asText && found == Json.Marker.NULL)) {
            return null;
          }
          if (!asText) {
            return Json.print(found);
          }
          return found instanceof String ? found : Json.whole(Json.print(found));
        });
  }

  private static @Nullable Object step(Object value, Object step) {
    if (value instanceof Map<?, ?> fields) {
      return fields.get(step);
    }
    if (!(step instanceof Long index)) {
      return null;
    }
    // PostgreSQL stores a bare scalar as an array of one element.
    List<?> items = value instanceof List<?> list ? list : List.of(value);
    long place = index < 0 ? items.size() + index : index;
    return place >= 0 && place < items.size() ? items.get((int) place) : null;
  }

  private static @Nullable Object follow(Object document, List<String> path) {
    Object value = document;
    for (String key : path) {
      boolean indexes = known(value) instanceof List && INDEX.matcher(key).matches();
      value = step(value, indexes ? Long.valueOf(key) : key);
      if (value == null) {
        return null;
      }
    }
    return value;
  }

  private static Operand exists(Operand json, List<String> keys, boolean all) {
    return json.test(
        text -> {
          Object value = parse(text);
          return all
              ? keys.stream().allMatch(key -> has(value, key))
              : keys.stream().anyMatch(key -> has(value, key));
        });
  }

  private static boolean has(Object value, String key) {
    return value instanceof Map<?, ?> fields ? fields.containsKey(key) : containsAtTop(value, key);
  }

  private static boolean containsAtTop(Object whole, Object part) {
    boolean bareElement = whole instanceof List && !(part instanceof List || part instanceof Map);
    return contains(whole, bareElement ? List.of(part) : part);
  }

  private static boolean contains(Object whole, Object part) {
    if (known(whole) instanceof Map<?, ?> fields && part instanceof Map<?, ?> wanted) {
      return wanted.entrySet().stream()
          .allMatch(
              entry -> {
                Object field = fields.get(entry.getKey());
                return field != null && contains(field, entry.getValue());
              });
    }
    if (whole instanceof List<?> items && part instanceof List<?> wanted) {
      return wanted.stream()
          .allMatch(each -> items.stream().anyMatch(item -> contains(item, each)));
    }
    return equal(whole, part);
  }

  private static boolean equal(Object a, @Nullable Object b) {
    if (b == null) {
      return false;
    } else if (known(a) instanceof Map<?, ?> x && b instanceof Map<?, ?> y) {
      return x.size() == y.size()
          && x.entrySet().stream()
              .allMatch(entry -> equal(entry.getValue(), y.get(entry.getKey())));
    } else if (a instanceof List<?> x && b instanceof List<?> y) {
      return x.size() == y.size()
          && IntStream.range(0, x.size()).allMatch(i -> equal(x.get(i), y.get(i)));
    }
    return (a instanceof BigDecimal x && b instanceof BigDecimal y)
        ? x.compareTo(y) == 0
        : a.equals(known(b));
  }

  private static long length(Object value) {
    if (value instanceof List<?> items) {
      return items.size();
    }
    throw new InexactEvaluationException();
  }

  private static String typeOf(Object value) {
    if (value instanceof Map) {
      return "object";
    } else if (value instanceof List) {
      return "array";
    } else if (value instanceof String) {
      return "string";
    } else if (value instanceof BigDecimal) {
      return "number";
    }
    return value instanceof Boolean ? "boolean" : "null";
  }
}
