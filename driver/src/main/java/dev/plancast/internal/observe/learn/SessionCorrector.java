package dev.plancast.internal.observe.learn;

import dev.plancast.internal.estimate.Corrector;
import dev.plancast.internal.estimate.PlannedQuery;
import dev.plancast.internal.explain.PlanEstimate;
import dev.plancast.internal.session.PlanScope;
import dev.plancast.internal.statement.Query;

/**
 * Corrects estimates for sessions that see the same rows. Immutable.
 *
 * @param settings the key of their settings' values, which tells tenants apart
 * @param guarded whether the estimate decides if the statement runs, so that it may be a retry
 * @param start when the request began, as a reading of {@link System#nanoTime}
 */
record SessionCorrector(Learning learning, long settings, boolean guarded, long start)
    implements Corrector {
  @Override
  public PlanEstimate correct(PlannedQuery part, PlanEstimate figures) {
    return learning
        .learner()
        .correct(part.query(), part.scored().plan(), figures, settings, guarded, start);
  }

  @Override
  public boolean provedCostly(Query query, double millis, double rows) {
    return learning.learner().provedCostly(query, settings, millis, rows);
  }

  @Override
  public boolean hasSlowRuns(Query query) {
    return learning.learner().hasSlowRuns(query, settings);
  }

  @Override
  public Corrector within(PlanScope scope, boolean isGuarded) {
    return new SessionCorrector(learning, scope.keys().values(), isGuarded, System.nanoTime());
  }
}
