package dev.plancast.internal.observe.learn;

import dev.plancast.internal.estimate.Corrector;
import dev.plancast.internal.estimate.PlannedQuery;
import dev.plancast.internal.explain.Figures;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.statement.Query;
import java.sql.SQLException;

/**
 * Corrects estimates for sessions that see the same rows. Immutable.
 *
 * @param sessionKey tells tenants apart, by role, search path and settings
 * @param guarded whether the estimate decides if the statement runs, so that it may be a retry
 * @param start when the request began, as a reading of {@link System#nanoTime}
 */
record SessionCorrector(Learning learning, String sessionKey, boolean guarded, long start)
    implements Corrector {

  @Override
  public Figures correct(PlannedQuery part, Figures figures) {
    return learning
        .learner()
        .correct(part.query(), part.scored().plan(), figures, sessionKey, guarded, start);
  }

  @Override
  public boolean provedCostly(Query query, double millis, double rows) {
    return learning.learner().provedCostly(query, sessionKey, millis, rows);
  }

  @Override
  public Corrector within(Session session, Deadline deadline, boolean isGuarded)
      throws SQLException {
    return new SessionCorrector(learning, session.key(deadline), isGuarded, System.nanoTime());
  }
}
