package dev.plancast;

/**
 * Hears each estimate and its outcome. Statements that always pass, such as {@code SET}, aren't
 * reported.
 *
 * <p>A listener is called on the application's threads, by many at once, so it should be quick and
 * thread-safe. Whatever it throws is logged and harms nothing.
 */
public interface EstimateListener {

  /** Called once the verdict is known, before the statement runs or is refused. */
  default void onEstimate(Execution execution) {}

  /**
   * Called when a statement that ran has failed, or its result has been read or closed. A trial
   * that was stopped comes here with the verdict {@link Verdict#REJECTED}.
   */
  default void onOutcome(Execution execution, Outcome outcome) {}

  /**
   * Called once for each change that bears on the estimates, while {@code plancast.learn} is on. It
   * comes on a thread of plancast's own, to the listeners of a data source or a URL.
   */
  default void onDrift(Drift drift) {}

  /**
   * Tells whether {@link Execution#approximateEstimate} is all that this listener reads. Otherwise
   * each statement that it hears is planned for its own values, which costs a round trip.
   */
  default boolean acceptsApproximateEstimates() {
    return false;
  }
}
