package dev.plancast.internal.observe;

import dev.plancast.Outcome;
import dev.plancast.internal.session.CancelledException;
import dev.plancast.internal.session.LockWait;
import java.sql.SQLException;
import java.util.Optional;
import org.postgresql.util.PSQLState;

/**
 * What happened when a request ran. Immutable.
 *
 * @param finished whether the server did all of its work, even if the rows weren't all read
 * @param trips how often the server was waited for
 * @param waited what the server said of it while it ran, if it was asked
 * @param pooled whether it went through a pooler, which may have held it
 */
public record MeasuredOutcome(
    double millis,
    long rows,
    boolean complete,
    Optional<SQLException> failure,
    boolean finished,
    int trips,
    LockWait waited,
    boolean pooled)
    implements Outcome {
  /** Stands for a request that was refused. */
  public static final MeasuredOutcome NOT_RUN =
      new MeasuredOutcome(0, 0, false, Optional.empty(), false, 0, LockWait.UNKNOWN, false);

  /** Tells whether the time was spent on the statement's work, and didn't end in an error of it. */
  public boolean ranOrTimedOut() {
    return failure.isEmpty()
        || CancelledException.in(failure.get()) != null
        || PSQLState.QUERY_CANCELED.getState().equals(failure.get().getSQLState());
  }
}
