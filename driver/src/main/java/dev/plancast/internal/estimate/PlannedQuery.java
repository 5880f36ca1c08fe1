package dev.plancast.internal.estimate;

import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.statement.Query;

/**
 * One statement of a request, with its plan. Immutable.
 *
 * @param runs how many of the request's statements it stands for: more than 1 only in a batch
 */
public record PlannedQuery(Query query, ScoredPlan scored, double runs) {}
