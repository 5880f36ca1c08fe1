package dev.plancast.internal.statement;

import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.Arrays;
import java.util.Calendar;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PGobject;

/**
 * A bound value, with all that is needed to bind it to another statement in the same way.
 *
 * @param value a copy where the application could change the original, or a {@link ReadOnce}
 * @param sqlType the type that the application named, or {@link #INFERRED}
 * @param detail the scale, calendar or type name that went with it
 */
public record Parameter(@Nullable Object value, int sqlType, @Nullable Object detail) {

  /** The type of a value whose class decides it. */
  public static final int INFERRED = Integer.MIN_VALUE;

  /** Records what {@code setObject} was given. */
  public static Parameter of(@Nullable Object value) {
    return of(value, Types.OTHER);
  }

  /** Records what a typed setter was given. Only a null needs to be told its type. */
  public static Parameter of(@Nullable Object value, int nullType) {
    return new Parameter(Values.snapshot(value), value == null ? nullType : INFERRED, null);
  }

  /** Records a date or a time and the calendar that it is to be read in. */
  public static Parameter inCalendar(
      @Nullable Object value, int nullType, @Nullable Calendar calendar) {
    return value == null || calendar == null
        ? of(value, nullType)
        : new Parameter(Values.snapshot(value), INFERRED, calendar.getTimeZone());
  }

  /** Records a value that is to be converted to the given type. A scale of -1 is none. */
  public static Parameter converted(@Nullable Object value, int sqlType, int scale) {
    return new Parameter(Values.snapshot(value), sqlType, scale);
  }

  /** Records a stream or a LOB, without touching it. */
  public static Parameter readOnce(@Nullable Object value, ReadOnce kind) {
    return of(value == null ? null : kind, kind.sqlType());
  }

  /** Tells whether the value is a stream or a LOB, which only the real statement may read. */
  public boolean isReadOnce() {
    return value instanceof ReadOnce;
  }

  /**
   * Returns how many times as many elements an array has as {@link #bind} keeps, and otherwise 1.
   */
  public double shortenedBy() {
    return Math.max(1, (double) BoundArrays.length(value) / LongLists.MOST_VALUES);
  }

  /**
   * Binds the value again. A null of the same type stands in for a {@link ReadOnce}, and its start
   * for a huge array.
   */
  public void bind(PreparedStatement statement, int index) throws SQLException {
    if (value != null && shortenedBy() > 1) {
      statement.setObject(
          index, BoundArrays.start(value, LongLists.MOST_VALUES, statement.getConnection()));
    } else if (value instanceof ReadOnce readOnce) {
      statement.setNull(index, sqlType == INFERRED ? readOnce.sqlType() : sqlType);
    } else if (value == null && detail instanceof String typeName) {
      statement.setNull(index, sqlType, typeName);
    } else if (value == null) {
      statement.setNull(index, sqlType);
    } else if (detail instanceof Integer scale) {
      statement.setObject(index, value, sqlType, scale);
    } else if (detail instanceof TimeZone zone) {
      bindInZone(statement, index, Calendar.getInstance(zone));
    } else {
      statement.setObject(index, value);
    }
  }

  private void bindInZone(PreparedStatement statement, int index, Calendar calendar)
      throws SQLException {
    if (value instanceof Timestamp timestamp) {
      statement.setTimestamp(index, timestamp, calendar);
    } else if (value instanceof Time time) {
      statement.setTime(index, time, calendar);
    } else {
      statement.setDate(index, (Date) value, calendar);
    }
  }

  /** Returns a key that is equal for values which reach the server as the same type, or as null. */
  public Object type() {
    if (value instanceof PGobject object) {
      return Arrays.asList(object.getType(), object.isNull(), sqlType);
    } else if (value instanceof java.sql.Array array) {
      return Arrays.asList(elementType(array), sqlType);
    } else if (value == null) {
      return this;
    }
    Object kind = value instanceof ReadOnce ? value : value.getClass();
    return sqlType == INFERRED ? kind : Arrays.asList(kind, sqlType);
  }

  private static Object elementType(java.sql.Array array) {
    try {
      return array.getBaseTypeName();
    } catch (SQLException | RuntimeException e) {
      return new Object();
    }
  }

  /** Returns a key that is equal for equal values, or null if the value isn't fit to keep. */
  public @Nullable Object identity() {
    Object content = value == null ? "" : Values.content(value);
    return content == null ? null : Arrays.asList(type(), content, detail);
  }

  /** Returns a digest that also stands for the value: for its length and start, if it is long. */
  public long digest(long earlier) {
    return Values.digest(earlier, value);
  }

  /** Returns about how much memory {@link #identity} holds on to. */
  public int bytes() {
    return 2 * Values.length(value);
  }
}
