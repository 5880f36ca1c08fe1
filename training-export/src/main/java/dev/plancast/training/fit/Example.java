package dev.plancast.training.fit;

import dev.plancast.internal.plan.Plan;
import java.util.OptionalDouble;

/**
 * One labelled plan. Immutable.
 *
 * @param plan an executed plan, or the plain plan of a query that timed out
 * @param timeoutMillis the time after which the query was stopped, a lower bound on its own
 * @param group examples of one group, such as repeats of one query, stay on one side of the split
 * @param slowdown what its time has been divided by, because the server was slow when it ran
 */
public record Example(Plan plan, OptionalDouble timeoutMillis, String group, double slowdown) {

  private static final String LOGGED = "logged:";

  public Example(Plan plan, OptionalDouble timeoutMillis, String group) {
    this(plan, timeoutMillis, group, 1);
  }

  /** Returns it as it would have run on a server that wasn't slowed down by this factor. */
  public Example atFullSpeed(double factor) {
    double millis = millis() / factor;
    return new Example(
        plan.executionMillis().isPresent() ? plan.withExecutionMillis(millis) : plan,
        timeoutMillis.isPresent() ? OptionalDouble.of(millis) : timeoutMillis,
        group,
        factor);
  }

  /** Returns the group of all the queries of one logged shape. */
  public static String loggedGroup(String shape) {
    return LOGGED + shape;
  }

  static boolean isLogged(String group) {
    return group.startsWith(LOGGED);
  }

  /** Tells whether the query ran to its end. */
  public boolean finished() {
    return plan.executionMillis().isPresent() && plan.root().actual().isPresent();
  }

  /** Returns the measured time, or else the time at which the query was stopped. */
  public double millis() {
    return plan.executionMillis().orElse(timeoutMillis.orElse(0));
  }
}
