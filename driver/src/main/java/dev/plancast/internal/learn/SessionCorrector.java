package dev.plancast.internal.learn;

import dev.plancast.internal.estimate.Corrector;
import dev.plancast.internal.estimate.Figures;
import dev.plancast.internal.estimate.Part;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.Session;
import java.sql.SQLException;
import java.util.function.Supplier;

/**
 * Corrects estimates for sessions that see the same rows. Immutable.
 *
 * @param sessionKey tells tenants apart, by role, search path and settings
 * @param guarded whether the estimate decides if the statement runs, so that it may be a retrial
 */
record SessionCorrector(Supplier<Learner> learner, String sessionKey, boolean guarded)
    implements Corrector {

  @Override
  public Figures correct(Part part, Figures figures) {
    return learner.get().correct(part, figures, sessionKey, guarded);
  }

  @Override
  public Corrector within(Session session, Deadline deadline, boolean isGuarded)
      throws SQLException {
    return new SessionCorrector(learner, session.key(deadline), isGuarded);
  }
}
