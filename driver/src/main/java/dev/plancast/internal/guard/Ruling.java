package dev.plancast.internal.guard;

import dev.plancast.Estimate;
import dev.plancast.QueryRejectedException;
import dev.plancast.Verdict;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A verdict and its grounds. Immutable.
 *
 * @param reason empty for a statement that is simply allowed; it holds none of its values
 * @param state the SQLSTATE of a refusal
 * @param warning the text of the warning to add, or an empty one
 */
public record Ruling(
    Verdict verdict, String reason, String state, @Nullable Throwable cause, String warning) {

  public static final String UNESTIMATED = "54L02";

  public static final String OVER_LIMIT = "54L01";
  static final String NO_SLOT = "54L03";
  static final Ruling ALLOWED = new Ruling(Verdict.ALLOWED, "", "", null, "");

  Ruling with(Verdict newVerdict, String newReason) {
    return new Ruling(newVerdict, newReason, state, cause, warning);
  }

  /** Makes the exception for a refusal. Only it, and no log, gets the server's own words. */
  public QueryRejectedException toException(Optional<Estimate> estimate) {
    String detail = cause == null ? "" : " Cause: " + cause.getMessage();
    return new QueryRejectedException(
        "plancast refused this statement: " + reason + "." + detail,
        state,
        estimate.orElse(null),
        cause);
  }
}
