package dev.plancast.internal.statement;

import java.lang.reflect.Array;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TimeZone;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.postgresql.jdbc.PgArray;
import org.postgresql.util.HStoreConverter;
import org.postgresql.util.PGobject;

/** Writes bound values in the text form that PostgreSQL reads. */
public final class ValueText {
  /** Longer text and bytes are payload, which no plan depends on. */
  private static final int MOST_BYTES = 16 << 10;

  private ValueText() {}

  public static boolean isNull(Parameter parameter) {
    Object value = parameter.value();
    return value == null || (value instanceof PGobject object && object.isNull());
  }

  /** Returns the text, unless the value is null, a stream, large or of an unknown class. */
  public static @Nullable String of(Parameter parameter) {
    Object value = parameter.value();
    if (value == null
        || isNull(parameter)
        || parameter.isReadOnce()
        || parameter.bytes() > MOST_BYTES) {
      return null;
    }
    String text = text(value, parameter.detail());
    return text == null || text.indexOf('\0') >= 0 ? null : text;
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
