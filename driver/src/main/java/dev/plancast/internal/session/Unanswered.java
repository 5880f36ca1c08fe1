package dev.plancast.internal.session;

import org.jspecify.annotations.Nullable;

/**
 * Why something can't be estimated. No harm was done, and the statement could still run. The
 * message completes "because", and holds none of the statement's values.
 */
public final class Unanswered extends Exception {

  private static final long serialVersionUID = 1L;

  public Unanswered(String reason) {
    this(reason, null);
  }

  public Unanswered(String reason, @Nullable Throwable cause) {
    super(reason, cause, false, false);
  }
}
