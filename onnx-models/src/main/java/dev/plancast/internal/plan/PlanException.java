package dev.plancast.internal.plan;

/** Text that should hold a plan doesn't, or holds one past a limit. */
public final class PlanException extends RuntimeException {

  private static final long serialVersionUID = 1L;

  public PlanException(String message) {
    super(message);
  }

  public PlanException(String message, Throwable cause) {
    super(message, cause);
  }
}
