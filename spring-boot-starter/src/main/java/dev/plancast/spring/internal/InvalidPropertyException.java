package dev.plancast.spring.internal;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A {@code plancast.*} property that stops the application from starting. */
final class InvalidPropertyException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  InvalidPropertyException(@Nullable String message) {
    super(message);
  }

  InvalidPropertyException(SQLException cause) {
    super(cause.getMessage(), cause);
  }
}
