package dev.plancast.training.label;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.fit.Example;
import dev.plancast.training.generate.TrainingQuery;
import java.util.OptionalDouble;

/**
 * What running one query showed. Immutable.
 *
 * @param planJson the executed plan, or the plain one if the query timed out
 * @param referenceMillis how long a fixed query took at about the same moment
 */
public record Label(
    TrainingQuery query,
    String planJson,
    OptionalDouble timeoutMillis,
    OptionalDouble referenceMillis) {

  public Example example() {
    Plan plan = PlanParser.parse(planJson);
    return new Example(
        query.limit().isPresent() ? plan.withLimit(query.limit().getAsDouble()) : plan,
        timeoutMillis,
        query.shape().isEmpty() ? query.sql() : Example.loggedGroup(query.shape()));
  }
}
