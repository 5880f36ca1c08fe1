package dev.plancast.benchmarks.hunt;

import dev.plancast.Estimate;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.evaluate.QError;

/**
 * A statement's estimate beside its truth. Immutable.
 *
 * @param name the database, and the statement's line in the saved file
 */
record Finding(String name, Run run, Measured truth, Estimate estimate) {

  /** Times below this count as this, since no limit tells them apart. */
  static final double FLOOR_MILLIS = 10;

  private static final double FLOOR_ROWS = 10;

  /** Returns the true time, or the least that it can be. */
  double millis() {
    return truth.finished() ? truth.millis() : (double) run.timeoutMillis();
  }

  /** Returns the executed plan that shows the most. */
  Plan profile() {
    return run.profile().isEmpty() ? truth.plan() : PlanParser.parse(run.profile());
  }

  boolean isTooLow() {
    return estimate.millis() < millis();
  }

  /** Returns the factor by which the time is off. After a timeout, only too low is off. */
  double error() {
    return truth.finished() || isTooLow()
        ? QError.of(Math.max(FLOOR_MILLIS, estimate.millis()), Math.max(FLOOR_MILLIS, millis()))
        : 1;
  }

  /** Returns the factor by which the rows are off, which after a timeout isn't known. */
  double rowsError() {
    return truth.finished()
        ? QError.of(Math.max(FLOOR_ROWS, estimate.rows()), Math.max(FLOOR_ROWS, rows()))
        : 1;
  }

  boolean isInInterval() {
    return estimate.millisLow() <= millis() && millis() <= estimate.millisHigh();
  }

  /** Returns the rows returned or changed, counted as an estimate counts them. */
  double rows() {
    double changed =
        truth.plan().changedRowSources().stream()
            .flatMap(node -> node.actual().stream())
            .mapToDouble(actual -> actual.rows() * actual.loops())
            .sum();
    return Math.max(changed, truth.rows());
  }
}
