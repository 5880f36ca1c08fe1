package dev.plancast.internal.observe;

import dev.plancast.Verdict;
import dev.plancast.internal.session.Database;

/**
 * A part of the driver that follows requests, such as the log, the statement table or learning. It
 * sees more than an application's listener, and causes no statement to be planned. It is called on
 * the application's threads, by many at once.
 */
@FunctionalInterface
public interface Observer {
  /** Called before the request runs or is refused. */
  default void onVerdict(Database database, JudgedRequest execution) {}

  /**
   * Called when a trial has been stopped, before its outcome.
   *
   * @param refused the request with its new verdict
   * @param earlier the verdict under which it began to run
   */
  default void onStop(Database database, JudgedRequest refused, Verdict earlier) {}

  /**
   * Called when a request has ended. An estimate is worked out when it is first read, so an
   * observer that learns from outcomes must come after those that read estimates.
   */
  void onOutcome(Database database, JudgedRequest execution, MeasuredOutcome outcome);
}
