package dev.plancast;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** A listener that keeps what it hears. */
final class Heard implements EstimateListener {

  final List<Execution> executions = new CopyOnWriteArrayList<>();
  final List<Outcome> outcomes = new CopyOnWriteArrayList<>();

  static Heard on(EstimatingConnection connection) {
    Heard heard = new Heard();
    connection.addListener(heard);
    return heard;
  }

  @Override
  public void onEstimate(Execution execution) {
    executions.add(execution);
  }

  @Override
  public void onOutcome(Execution execution, Outcome outcome) {
    outcomes.add(outcome);
  }

  List<Verdict> verdicts() {
    return executions.stream().map(Execution::verdict).toList();
  }

  /** Counts the runs that are slow enough to break a bound, and makes no statement be planned. */
  static AtomicInteger slowRunsOn(EstimatingConnection connection) {
    AtomicInteger count = new AtomicInteger();
    connection.addListener(
        new EstimateListener() {
          @Override
          public void onOutcome(Execution execution, Outcome outcome) {
            count.addAndGet(outcome.millis() >= 50 ? 1 : 0);
          }

          @Override
          public boolean acceptsApproximateEstimates() {
            return true;
          }
        });
    return count;
  }
}
