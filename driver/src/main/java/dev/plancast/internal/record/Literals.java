package dev.plancast.internal.record;

import dev.plancast.internal.request.Parameter;
import java.lang.reflect.Array;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TimeZone;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.jdbc.PgArray;
import org.postgresql.util.HStoreConverter;
import org.postgresql.util.PGobject;

/** Writes bound values as SQL. Only what is plainly a number or a boolean goes without quotes. */
final class Literals {

  /** Longer text and bytes are payload, which no plan depends on. */
  private static final int MOST_BYTES = 16 << 10;

  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(E[-+]?\\d+)?");
  private static final Set<Integer> TEXT_TYPES =
      Set.of(Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR, Types.OTHER);

  /** The types that pgjdbc gives these classes. Without one, a literal takes its column's. */
  private static final Map<Class<?>, String> TYPES =
      Map.of(
          LocalDate.class, "date",
          LocalDateTime.class, "timestamp",
          OffsetDateTime.class, "timestamptz",
          UUID.class, "uuid",
          byte[].class, "bytea");

  private Literals() {}

  /** Returns the literal, or nothing for a stream, a large value or one of an unknown class. */
  static Optional<String> of(Parameter parameter) {
    Object value = parameter.value();
    if (value == null || (value instanceof PGobject object && object.isNull())) {
      return Optional.of("NULL");
    }
    boolean payload = parameter.isOneShot() || parameter.bytes() > MOST_BYTES;
    String text = payload ? null : text(value, parameter.detail());
    if (text == null || text.indexOf('\0') >= 0) {
      return Optional.empty();
    }
    boolean bare = value instanceof Boolean || (value instanceof Number && isNumber(text));
    if (bare && !TEXT_TYPES.contains(parameter.sqlType())) {
      // A cast that follows would come before the sign.
      return Optional.of(text.startsWith("-") ? "(" + text + ")" : text);
    }
    String type = parameter.sqlType() == Parameter.INFERRED ? TYPES.get(value.getClass()) : null;
    return Optional.of(quote(text) + (type == null ? "" : "::" + type));
  }

  private static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  /** The E form means the same whatever {@code standard_conforming_strings} is. */
  private static String quote(String text) {
    String quoted = "'" + text.replace("'", "''") + "'";
    return text.indexOf('\\') < 0 ? quoted : "E" + quoted.replace("\\", "\\\\");
  }

  @SuppressWarnings("JavaUtilDate")
  private static @Nullable String text(Object value, @Nullable Object detail) {
    if (value instanceof byte[] bytes) {
      return "\\x" + HexFormat.of().formatHex(bytes);
    } else if (value.getClass().isArray()) {
      return array(value);
    } else if (value instanceof Timestamp timestamp) {
      return text(timestamp.toInstant().atZone(zone(detail)).toOffsetDateTime(), null);
    } else if (value instanceof Date date) {
      return Instant.ofEpochMilli(date.getTime()).atZone(zone(detail)).toLocalDate().toString();
    } else if (value instanceof LocalDateTime || value instanceof OffsetDateTime) {
      return value.toString().replace('T', ' ');
    } else if (value instanceof Map<?, ?> map) {
      return HStoreConverter.toString(map);
    }
    boolean printable =
        value instanceof String
            || value instanceof Number
            || value instanceof Boolean
            || value instanceof Character
            || value instanceof UUID
            || value instanceof Enum
            || value instanceof Time
            || value instanceof LocalDate
            || value instanceof LocalTime
            || value instanceof OffsetTime
            || value instanceof PGobject
            || value instanceof PgArray;
    return printable ? value.toString() : null;
  }

  private static ZoneId zone(@Nullable Object detail) {
    return (detail instanceof TimeZone given ? given : TimeZone.getDefault()).toZoneId();
  }

  private static @Nullable String array(Object array) {
    StringJoiner elements = new StringJoiner(",", "{", "}");
    for (int i = 0; i < Array.getLength(array); i++) {
      Object element = Array.get(array, i);
      String text = element == null ? "NULL" : text(element, null);
      if (text == null) {
        return null;
      }
      boolean bare = element == null || (element.getClass().isArray() && text.startsWith("{"));
      elements.add(bare ? text : '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"');
    }
    return elements.toString();
  }
}
