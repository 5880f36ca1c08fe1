package dev.plancast.internal.intercept;

import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Wraps the values that would lead back to the bare connection: arrays and cursors. */
final class ResultValues {

  private ResultValues() {}

  static @Nullable Object wrap(@Nullable Object value, GuardedConnection connection)
      throws SQLException {
    // These two checks are cheap where a failed check for an interface is not.
    if (value instanceof Number || value instanceof String) {
      return value;
    } else if (value instanceof Array array) {
      return new GuardedArray(array, connection);
    }
    return value instanceof ResultSet rows ? new GuardedResultSet(rows, connection) : value;
  }

  /** Wraps a value unless the application asked for a class that the wrapper isn't. */
  static <T> @Nullable T wrap(@Nullable T value, Class<T> type, GuardedConnection connection)
      throws SQLException {
    Object wrapped = wrap(value, connection);
    return type.isInstance(wrapped) ? type.cast(wrapped) : value;
  }
}
