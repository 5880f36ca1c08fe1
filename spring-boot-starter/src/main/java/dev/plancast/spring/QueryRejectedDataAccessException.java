package dev.plancast.spring;

import dev.plancast.QueryRejectedException;
import org.springframework.dao.NonTransientDataAccessException;

/** A statement that plancast refused, under Spring's JDBC support and under JPA alike. */
public final class QueryRejectedDataAccessException extends NonTransientDataAccessException {
  private static final long serialVersionUID = 1L;

  private final QueryRejectedException rejection;

  /** Wraps the driver's refusal. An application has use for this only in its tests. */
  public QueryRejectedDataAccessException(QueryRejectedException rejection) {
    super(rejection.getMessage(), rejection);
    this.rejection = rejection;
  }

  /** Returns the driver's exception, which has the SQL state and the estimate. */
  public QueryRejectedException rejection() {
    return rejection;
  }
}
