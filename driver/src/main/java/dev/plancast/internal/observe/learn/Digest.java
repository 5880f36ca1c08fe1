package dev.plancast.internal.observe.learn;

import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;
import org.postgresql.jdbc.PgArray;
import org.postgresql.util.PGobject;

/** Hashes of 64 bits. With {@code hashCode}, values as plain as "Aa" and "BB" would be one. */
final class Digest {

  private static final long ODD = 0x9E3779B97F4A7C15L;
  private static final int VALUE_LENGTH = 1_024;

  private static final int CHARS_PER_LONG = Long.SIZE / Character.SIZE;

  private Digest() {}

  /** Returns a digest that also stands for the number. */
  static long of(long digest, long number) {
    long mixed = (Long.rotateLeft(digest, 23) + number + 1) * ODD;
    return mixed ^ (mixed >>> 32);
  }

  /** Returns a digest that also stands for the text. */
  static long of(long digest, String text) {
    return of(digest, text, text.length());
  }

  /**
   * Returns a digest that also stands for a bound value: for its length and start, if it is long.
   */
  static long ofValue(long digest, @Nullable Object value) {
    if (value instanceof PGobject object) {
      return ofValue(digest, object.getValue());
    } else if (value == null) {
      return of(digest, -1);
    } else if (value instanceof PgArray array && array.isBinary()) {
      // Printing a binary array may use its connection.
      return ofValue(digest, array.toBytes());
    } else if (!value.getClass().isArray()) {
      return of(digest, value.toString(), VALUE_LENGTH);
    }
    int length = Array.getLength(value);
    long mixed = of(digest, length);
    for (int i = 0; i < Math.min(length, VALUE_LENGTH); i++) {
      mixed = ofValue(mixed, Array.get(value, i));
    }
    return mixed;
  }

  private static long of(long digest, String text, int most) {
    long mixed = of(digest, text.length());
    long chars = 0;
    for (int i = 0; i < Math.min(text.length(), most); i++) {
      chars = (chars << Character.SIZE) | text.charAt(i);
      if (i % CHARS_PER_LONG == CHARS_PER_LONG - 1) {
        mixed = of(mixed, chars);
      }
    }
    return of(mixed, chars);
  }
}
