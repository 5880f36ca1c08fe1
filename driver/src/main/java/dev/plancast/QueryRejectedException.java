package dev.plancast;

import java.sql.SQLNonTransientException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A statement that the guard refused. None of it ran, and the transaction is still usable.
 *
 * <p>The state is {@code 54L01} for a limit or a policy, {@code 54L02} for work that couldn't be
 * estimated, and {@code 54L03} for a heavy statement that found no free slot in time.
 */
public final class QueryRejectedException extends SQLNonTransientException {

  private static final long serialVersionUID = 1L;

  @SuppressWarnings("serial") // plancast's estimates are serializable.
  private final @Nullable Estimate estimate;

  /** Makes a refusal. An application has use for this only in its tests. */
  public QueryRejectedException(
      String reason, String state, @Nullable Estimate estimate, @Nullable Throwable cause) {
    super(reason, state, 0, cause);
    this.estimate = estimate;
  }

  /** Returns the estimate, which work that couldn't be estimated lacks. */
  public Optional<Estimate> estimate() {
    return Optional.ofNullable(estimate);
  }
}
