package dev.plancast.internal.session;

import org.jspecify.annotations.Nullable;

/**
 * Why something can't be estimated. No harm was done, and the statement could still run. The
 * message completes "because", and holds none of the statement's values.
 */
public final class NotEstimableException extends Exception {

  private static final long serialVersionUID = 1L;

  public NotEstimableException(String reason) {
    this(reason, null);
  }

  public NotEstimableException(String reason, @Nullable Throwable cause) {
    super(reason, cause, false, false);
  }
}
