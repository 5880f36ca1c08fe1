package dev.plancast.internal.estimate;

import dev.plancast.internal.explain.Figures;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.sql.Command;
import java.sql.SQLException;

/**
 * Has the last word on an estimate. It is called on the query's path whenever a limit is set, by
 * many threads at once. If it throws, the model's figures stand.
 */
@FunctionalInterface
public interface Corrector {

  Corrector NONE = (part, figures) -> figures;

  /**
   * Corrects the model's figures for a single run of the part.
   *
   * @return the same figures, or new ones with the source {@code OBSERVED}
   */
  Figures correct(PlannedQuery part, Figures figures);

  /** Returns the longest time that has been learned for any values of the statement, or 0. */
  default double slowestMillis(Command command) {
    return 0;
  }

  /** Returns the most rows that any values of the statement have lately had, or 0. */
  default double mostRows(Command command) {
    return 0;
  }

  /**
   * Returns the corrector for one request of a session, whose parts have been planned.
   *
   * @param guarded whether the estimate decides if the request runs
   */
  default Corrector within(Session session, Deadline deadline, boolean guarded)
      throws SQLException {
    return this;
  }
}
