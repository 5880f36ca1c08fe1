package dev.plancast.internal.statement;

import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.jdbc.PgArray;

/**
 * Measures and shortens bound arrays, as {@link LongLists} does literal ones, without reading them
 * whole.
 */
final class BoundArrays {
  /** In the binary form, the first dimension's length follows three integers. */
  private static final int LENGTH_OFFSET = 3 * Integer.BYTES;

  private BoundArrays() {}

  /** Returns the elements in an array's first dimension, and 0 for any other value. */
  static int length(@Nullable Object value) {
    if (value instanceof PgArray array) {
      byte[] bytes = array.toBytes();
      if (bytes == null) {
        return -endOfElement(String.valueOf(array), Integer.MAX_VALUE);
      }
      return bytes.length > LENGTH_OFFSET ? ByteBuffer.wrap(bytes).getInt(LENGTH_OFFSET) : 0;
    }
    return value != null && value.getClass().isArray() && !(value instanceof byte[])
        ? Array.getLength(value)
        : 0;
  }

  /**
   * Returns the first elements of an array that has more, in a form that pgjdbc binds as that type.
   */
  static Object start(Object value, int count, Connection connection) throws SQLException {
    if (!(value instanceof PgArray array)) {
      Object copy = Array.newInstance(value.getClass().getComponentType(), count);
      System.arraycopy(value, 0, copy, 0, count);
      return copy;
    }
    BaseConnection pgjdbc = connection.unwrap(BaseConnection.class);
    if (array.isBinary()) {
      return pgjdbc.createArrayOf(array.getBaseTypeName(), array.getArray(1, count));
    }
    String text = array.toString();
    int type = pgjdbc.getTypeInfo().getPGArrayType(array.getBaseTypeName());
    return new PgArray(pgjdbc, type, text.substring(0, endOfElement(text, count)) + "}");
  }

  /** Returns the index of the comma after so many elements, or else minus the count of them all. */
  private static int endOfElement(String text, int count) {
    int elements = 1;
    int depth = 0;
    boolean quoted = false;
    for (int i = 0; i < text.length(); i += text.charAt(i) == '\\' ? 2 : 1) {
      char c = text.charAt(i);
      quoted ^= c == '"';
      depth += quoted ? 0 : c == '{' ? 1 : c == '}' ? -1 : 0;
      if (c == ',' && !quoted && depth == 1 && elements++ == count) {
        return i;
      }
    }
    return -elements;
  }
}
