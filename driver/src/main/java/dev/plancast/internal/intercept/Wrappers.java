package dev.plancast.internal.intercept;

import java.sql.SQLException;
import java.sql.Wrapper;

/** The rule by which every wrapper unwraps. */
final class Wrappers {

  private Wrappers() {}

  /** A JDBC interface keeps the guard in place. pgjdbc's own types give the real object. */
  static <T> T unwrap(Wrapper wrapper, Wrapper delegate, Class<T> type) throws SQLException {
    return type.isInstance(wrapper) && !type.getName().startsWith("org.postgresql.")
        ? type.cast(wrapper)
        : delegate.unwrap(type);
  }

  static boolean isWrapperFor(Wrapper wrapper, Wrapper delegate, Class<?> type)
      throws SQLException {
    return delegate.isWrapperFor(type) || type.isInstance(wrapper);
  }
}
