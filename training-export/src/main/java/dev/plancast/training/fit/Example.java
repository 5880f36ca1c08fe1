package dev.plancast.training.fit;

import dev.plancast.internal.plan.Plan;
import java.util.OptionalDouble;

/**
 * One labelled plan. Immutable.
 *
 * @param plan an executed plan, or the plain plan of a query that timed out
 * @param timeoutMillis the time after which the query was stopped, a lower bound on its own
 * @param group examples of one group, such as repeats of one query, stay on one side of the split
 */
public record Example(Plan plan, OptionalDouble timeoutMillis, String group) {}
