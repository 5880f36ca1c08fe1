package dev.plancast.internal.observe.monitor;

import dev.plancast.Estimate;
import dev.plancast.Execution;
import dev.plancast.Verdict;
import dev.plancast.internal.observe.Callers;
import dev.plancast.internal.observe.JudgedRequest;
import dev.plancast.internal.observe.MeasuredOutcome;
import dev.plancast.internal.observe.Observer;
import dev.plancast.internal.observe.Origin;
import dev.plancast.internal.observe.PlanLines;
import dev.plancast.internal.observe.monitor.CandidateLimit.Comparison;
import dev.plancast.internal.option.IntervalEnd;
import dev.plancast.internal.session.Database;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Enters one connection's statements in the table. It causes no EXPLAIN for a cheap one.
 *
 * @param onChange called after each change to the table
 */
record MonitorObserver(
    Monitor monitor, IntervalEnd bound, Callers callers, RepeatCounter repeats, Runnable onChange)
    implements Observer {

  /** Walking the stack can take as long as a key lookup, so few cheap calls get a caller. */
  private static final int FIRST_CALLS = 5;

  private static final int LATER_CALLS_ONE_IN = 500;

  @Override
  public void onVerdict(Database database, JudgedRequest execution) {
    TrackedStatement statement = monitor.find(database.name(), execution.maskedSql());
    long calls = statement.addCall(execution.verdict(), execution.tags());
    boolean refused = execution.verdict() == Verdict.REJECTED;
    if (refused || execution.verdict() == Verdict.WOULD_REJECT) {
      addRefusal(statement, execution);
    } else if (execution.caller().isPresent()
        || calls <= FIRST_CALLS
        || ThreadLocalRandom.current().nextInt(LATER_CALLS_ONE_IN) == 0) {
      caller(execution).ifPresent(statement::addCaller);
    }
    RepeatCounter.Count count = repeats.add(statement);
    if (count.calls >= RepeatCounter.N_PLUS_ONE
        && !statement.repeatsByDesign()
        && statement.addRepeat(count.calls)) {
      statement.explainRepeats(count.after, caller(execution).orElse(""));
    }
    if (refused) {
      tryLimits(statement, execution.approximateEstimate().orElse(null), MeasuredOutcome.NOT_RUN);
      onChange.run();
    }
  }

  @Override
  public void onStop(Database database, JudgedRequest refused, Verdict earlier) {
    TrackedStatement statement = monitor.find(database.name(), refused.maskedSql());
    statement.turnIntoRefusal(earlier);
    addRefusal(statement, refused);
  }

  @Override
  public void onOutcome(Database database, JudgedRequest execution, MeasuredOutcome outcome) {
    TrackedStatement statement = monitor.find(database.name(), execution.maskedSql());
    // Only a run's own estimate shows what a limit would do, and a large run is worth an EXPLAIN.
    boolean large =
        outcome.millis() >= CandidateLimit.LOWEST_MILLIS
            || outcome.rows() >= CandidateLimit.LOWEST_ROWS;
    Estimate estimate =
        (large ? execution.estimateAfter(outcome) : execution.approximateEstimate()).orElse(null);
    statement.addRun(estimate, outcome);
    if (large) {
      addCostly(statement, execution);
    }
    tryLimits(statement, estimate, outcome);
    onChange.run();
  }

  private void addRefusal(TrackedStatement statement, Execution execution) {
    statement.addRefusal(
        execution.reason().orElse(""),
        execution.approximateEstimate().map(PlanLines::of).orElse(""));
    addCostly(statement, execution);
  }

  private void addCostly(TrackedStatement statement, Execution execution) {
    caller(execution).ifPresent(statement::addCostlyCaller);
    statement.addOrigin(Origin.of(execution).describe());
  }

  private void tryLimits(
      TrackedStatement statement, @Nullable Estimate estimate, MeasuredOutcome run) {
    Comparison call =
        new Comparison(
            estimate == null ? 0 : bound.of(estimate),
            estimate == null ? 0 : estimate.rows(),
            run.millis(),
            run.rows(),
            run.finished(),
            run.complete());
    if (call.reachesAnyLimit()) {
      statement.tryLimits(call);
    }
  }

  private Optional<String> caller(Execution execution) {
    return execution.caller().or(callers::find).map(Callers::describe);
  }
}
