package dev.plancast;

import java.sql.SQLNonTransientException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A statement that the guard refused. It has changed no rows, and the transaction is still usable.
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
  private final @Nullable String fingerprint;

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
    this(reason, state, estimate, cause, retryAfter, null);
  }

  /** Makes a refusal that names its statement. */
  public QueryRejectedException(
      String reason,
      String state,
      @Nullable Estimate estimate,
      @Nullable Throwable cause,
      @Nullable Duration retryAfter,
      @Nullable String fingerprint) {
    super(reason, state, 0, cause);
    this.fingerprint = fingerprint;
    this.estimate = estimate;
    this.retryAfter = retryAfter;
  }

  /**
   * Returns the statement's {@link Execution#fingerprint}. It is empty only if a test made this.
   */
  public String fingerprint() {
    return fingerprint == null ? "" : fingerprint;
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
