package dev.plancast.benchmarks.accuracy;

import dev.plancast.Estimate;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.training.evaluate.QError;

/**
 * One test query: its truth, and what the driver and PostgreSQL said of it. Immutable.
 *
 * @param fittedMillis PostgreSQL's cost, fitted to the workload's own times
 */
record TestedQuery(String database, Measured truth, Estimate estimate, double fittedMillis) {

  double rowsError() {
    return QError.of(estimate.rows(), truth.rows());
  }

  double timeError() {
    return QError.of(estimate.millis(), truth.millis());
  }

  double plannerRowsError() {
    return QError.of(estimate.plannerRows(), truth.rows());
  }

  double plannerTimeError() {
    return QError.of(fittedMillis, truth.millis());
  }

  boolean isInInterval() {
    return estimate.millisLow() <= truth.millis() && truth.millis() <= estimate.millisHigh();
  }

  double intervalWidth() {
    return estimate.millisHigh() / estimate.millisLow();
  }
}
