package dev.plancast.internal.estimate;

import dev.plancast.internal.explain.PlanEstimate;
import dev.plancast.internal.session.PlanScope;
import dev.plancast.internal.statement.Query;

/**
 * Corrects the model's estimates from earlier runs. It is called on the query's path whenever a
 * limit is set, by many threads at once. If it throws, the model's figures stand.
 */
@FunctionalInterface
public interface Corrector {

  Corrector NONE = (part, figures) -> figures;

  /**
   * Corrects the model's figures for a single run of the part.
   *
   * @return the same figures, or new ones with the source {@code OBSERVED}
   */
  PlanEstimate correct(PlannedQuery part, PlanEstimate figures);

  /**
   * Tells whether earlier runs suggest that these values reach either figure, whatever the plan.
   */
  default boolean provedCostly(Query query, double millis, double rows) {
    return false;
  }

  /** Tells whether the statement has had a run that could raise its estimate far. */
  default boolean hasSlowRuns(Query query) {
    return false;
  }

  /**
   * Returns the corrector for one request.
   *
   * @param guarded whether the estimate decides if the request runs
   */
  default Corrector within(PlanScope scope, boolean guarded) {
    return this;
  }
}
