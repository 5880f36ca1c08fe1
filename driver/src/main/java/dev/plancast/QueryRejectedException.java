package dev.plancast;

import java.sql.SQLNonTransientException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A statement that the guard refused. None of it ran, and the transaction is still usable.
 *
 * <p>The state is {@code 54L01} for a limit or a policy, {@code 54L02} for work that couldn't be
 * estimated, {@code 54L03} for a heavy statement that found no free slot in time, {@code 54L04} for
 * the budget of a transaction or a block of code, and {@code 54L05} for a key's rate budget.
 */
public final class QueryRejectedException extends SQLNonTransientException {

  private static final long serialVersionUID = 1L;

  @SuppressWarnings("serial") // plancast's estimates are serializable.
  private final @Nullable Estimate estimate;

  private final @Nullable Duration retryAfter;

  /** Makes a refusal. An application has use for this only in its tests. */
  public QueryRejectedException(
      String reason, String state, @Nullable Estimate estimate, @Nullable Throwable cause) {
    this(reason, state, estimate, cause, null);
  }

  /** Makes a refusal that may say when to retry. */
  public QueryRejectedException(
      String reason,
      String state,
      @Nullable Estimate estimate,
      @Nullable Throwable cause,
      @Nullable Duration retryAfter) {
    super(reason, state, 0, cause);
    this.estimate = estimate;
    this.retryAfter = retryAfter;
  }

  /** For state {@code 54L05}, returns when the budget will have room if nothing else uses it. */
  public Optional<Duration> retryAfter() {
    return Optional.ofNullable(retryAfter);
  }

  /** Returns the estimate, unless there could be none, or the refusal needed none. */
  public Optional<Estimate> estimate() {
    return Optional.ofNullable(estimate);
  }
}
