package dev.plancast.internal.statement;

import dev.plancast.internal.jvm.Digest;
import java.io.InputStream;
import java.io.Reader;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLXML;
import java.time.temporal.Temporal;
import java.util.Date;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.postgresql.jdbc.PgArray;
import org.postgresql.util.ByteStreamWriter;
import org.postgresql.util.PGobject;

/** Copies and compares the objects that applications bind. */
final class Values {

  /** Longer strings and byte arrays are payload: not worth a copy, or a place in memory. */
  private static final int SMALL = 1_024;

  private Values() {}

  /** Returns the value as it is now. A batch often changes and binds one object many times. */
  @SuppressWarnings("JavaUtilDate")
  static @Nullable Object snapshot(@Nullable Object value) {
    if (value == null || value instanceof Number || value instanceof String) {
      return value;
    } else if (value instanceof Date date) {
      return date.clone();
    } else if (value instanceof byte[] bytes) {
      return bytes.length <= SMALL ? bytes.clone() : bytes;
    } else if (value instanceof PGobject object) {
      return copyOf(object);
    } else if (value.getClass().isArray()) {
      int length = Array.getLength(value);
      if (length > LongLists.MOST_VALUES) {
        return value;
      }
      Object copy = Array.newInstance(value.getClass().getComponentType(), length);
      System.arraycopy(value, 0, copy, 0, length);
      return copy;
    } else if (value instanceof InputStream || value instanceof ByteStreamWriter) {
      return ReadOnce.BYTES;
    } else if (value instanceof Reader) {
      return ReadOnce.CHARACTERS;
    } else if (value instanceof Blob || value instanceof Clob) {
      return ReadOnce.LARGE_OBJECT;
    }
    return value instanceof SQLXML ? ReadOnce.XML : value;
  }

  private static Object copyOf(PGobject object) {
    try {
      return object.clone();
    } catch (CloneNotSupportedException | RuntimeException e) {
      return object;
    }
  }

  /** Returns the length of text, bytes or an array, and otherwise 0. */
  static int length(@Nullable Object value) {
    Object content = value instanceof PGobject object ? object.getValue() : value;
    return content instanceof String text
        ? text.length()
        : content instanceof byte[] bytes ? bytes.length : BoundArrays.length(content);
  }

  /** Returns a small, unchanging object that stands for a snapshot, or null if there is none. */
  static @Nullable Object content(Object value) {
    if (length(value) > SMALL) {
      return null;
    } else if (value instanceof byte[] bytes) {
      return ByteBuffer.wrap(bytes);
    } else if (value instanceof PGobject object) {
      return String.valueOf(object.getValue());
    }
    boolean unchanging =
        value instanceof String
            || value instanceof Integer
            || value instanceof Long
            || value instanceof Short
            || value instanceof Byte
            || value instanceof Double
            || value instanceof Float
            || value instanceof BigDecimal
            || value instanceof BigInteger
            || value instanceof Boolean
            || value instanceof Character
            || value instanceof UUID
            || value instanceof Temporal
            || value instanceof Date
            || value instanceof Enum;
    return unchanging ? value : null;
  }

  static long digest(long earlier, @Nullable Object value) {
    if (value instanceof PGobject object) {
      return digest(earlier, object.getValue());
    } else if (value == null) {
      return Digest.of(earlier, -1);
    } else if (value instanceof PgArray array && array.isBinary()) {
      // Printing a binary array may use its connection.
      return digest(earlier, array.toBytes());
    } else if (!value.getClass().isArray()) {
      return Digest.of(earlier, value.toString(), SMALL);
    }
    int length = Array.getLength(value);
    long mixed = Digest.of(earlier, length);
    for (int i = 0; i < Math.min(length, SMALL); i++) {
      mixed = digest(mixed, Array.get(value, i));
    }
    return mixed;
  }
}
