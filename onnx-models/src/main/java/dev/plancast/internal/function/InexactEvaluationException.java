package dev.plancast.internal.function;

/** Abandons an evaluation whose result might differ from PostgreSQL's. */
public final class InexactEvaluationException extends RuntimeException {

  private static final long serialVersionUID = 1L;

  public InexactEvaluationException() {
    // Declining is routine and on the query's path, so it takes no stack trace.
    super(null, null, false, false);
  }

  public static void unless(boolean exact) {
    if (!exact) {
      throw new InexactEvaluationException();
    }
  }
}
