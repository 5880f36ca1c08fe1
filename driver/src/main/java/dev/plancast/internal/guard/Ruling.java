package dev.plancast.internal.guard;

import dev.plancast.Verdict;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A verdict and its reason. Immutable.
 *
 * @param reason empty for a statement that is simply allowed; it holds none of its values
 * @param state the SQLSTATE of a refusal
 * @param warning the text of the warning to add, or an empty one
 * @param retryAfter when a rate budget that refused will have room
 */
public record Ruling(
    Verdict verdict,
    String reason,
    String state,
    @Nullable Throwable cause,
    String warning,
    @Nullable Duration retryAfter) {

  public static final String UNESTIMATED = "54L02";

  public static final String OVER_LIMIT = "54L01";
  static final String NO_SLOT = "54L03";
  static final Ruling ALLOWED = new Ruling(Verdict.ALLOWED, "", "", null, "");

  Ruling(Verdict verdict, String reason, String state, @Nullable Throwable cause, String warning) {
    this(verdict, reason, state, cause, warning, null);
  }

  /** Tells whether the statement is refused, or would be but for the dry run. */
  public boolean isRefusal() {
    return verdict == Verdict.REJECTED || verdict == Verdict.WOULD_REJECT;
  }

  Ruling with(Verdict newVerdict, String newReason) {
    return new Ruling(newVerdict, newReason, state, cause, warning);
  }
}
