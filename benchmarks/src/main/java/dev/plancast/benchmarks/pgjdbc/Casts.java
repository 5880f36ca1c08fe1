package dev.plancast.benchmarks.pgjdbc;

import java.sql.SQLException;
import java.sql.Wrapper;
import org.jspecify.annotations.Nullable;

/** What the suite calls in place of a cast to one of pgjdbc's types. */
public final class Casts {

  private Casts() {}

  public static <T> @Nullable T unwrap(Class<T> type, @Nullable Object object) {
    try {
      return object instanceof Wrapper wrapper && !type.isInstance(object)
          ? wrapper.unwrap(type)
          : type.cast(object);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
