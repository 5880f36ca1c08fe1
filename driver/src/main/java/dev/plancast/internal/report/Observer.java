package dev.plancast.internal.report;

import dev.plancast.internal.session.Database;

/**
 * Sees each estimated request that ran, with more detail than a listener: every statement's values,
 * plan and uncorrected prediction. It is called on the application's threads, by many at once, and
 * whatever it throws is logged and harms nothing.
 */
@FunctionalInterface
public interface Observer {

  /**
   * Takes note of a run. An estimate is worked out when first read, so an observer that corrects
   * estimates must read this one before it learns from the outcome.
   */
  void observe(Database database, Judged execution, Measured outcome);

  /** Takes note of a verdict, before the request runs or is refused. */
  default void judged(Database database, Judged execution) {}
}
