package dev.plancast.spring.internal;

import dev.plancast.QueryRejectedException;
import dev.plancast.spring.QueryRejectedDataAccessException;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;

/** Finds the driver's refusal among an exception's causes. */
final class Refusals {
  /** A chain of causes can be a ring. */
  private static final int MAX_CAUSES = 20;

  private Refusals() {}

  /** Returns the exception to throw for a refusal, or null for any other failure. */
  static @Nullable DataAccessException translate(Throwable failure) {
    Throwable cause = failure;
    for (int i = 0; cause != null && i < MAX_CAUSES; i++) {
      if (cause instanceof QueryRejectedDataAccessException translated) {
        return translated;
      } else if (cause instanceof QueryRejectedException rejection) {
        return new QueryRejectedDataAccessException(rejection);
      }
      cause = cause.getCause();
    }
    return null;
  }
}
