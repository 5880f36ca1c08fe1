package dev.plancast.internal.observe.record;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.ValueText;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;

/** Writes bound values as SQL. Only what is plainly a number or a boolean goes without quotes. */
final class Literals {

  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(E[-+]?\\d+)?");
  private static final Set<Integer> TEXT_TYPES =
      Set.of(Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR, Types.OTHER);

  /** The types that pgjdbc gives these classes. Without one, a literal takes its column's. */
  private static final Map<Class<?>, String> TYPES =
      Map.of(
          LocalDate.class,
          "date",
          LocalDateTime.class,
          "timestamp",
          OffsetDateTime.class,
          "timestamptz",
          UUID.class,
          "uuid",
          byte[].class,
          "bytea",
          int[].class,
          "int[]",
          Integer[].class,
          "int[]",
          long[].class,
          "bigint[]",
          Long[].class,
          "bigint[]");

  private Literals() {}

  /** Returns the literal, or nothing for a stream, a large value or one of an unknown class. */
  static Optional<String> of(Parameter parameter) {
    Object value = parameter.value();
    if (value == null || ValueText.isNull(parameter)) {
      return Optional.of("NULL");
    }
    String text = ValueText.of(parameter);
    if (text == null) {
      return Optional.empty();
    }
    boolean bare = value instanceof Boolean || (value instanceof Number && isNumber(text));
    if (bare && !TEXT_TYPES.contains(parameter.sqlType())) {
      // A cast that follows would come before the sign.
      return Optional.of(text.startsWith("-") ? "(" + text + ")" : text);
    }
    String type = parameter.sqlType() == Parameter.INFERRED ? TYPES.get(value.getClass()) : null;
    return Optional.of(Quotes.literal(text) + (type == null ? "" : "::" + type));
  }

  private static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }
}
