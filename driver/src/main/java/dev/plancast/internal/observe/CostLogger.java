package dev.plancast.internal.observe;

import dev.plancast.Execution;
import dev.plancast.Outcome;
import dev.plancast.Verdict;
import dev.plancast.internal.guard.Callbacks;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.jvm.MessageText;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import dev.plancast.internal.option.Thresholds;
import dev.plancast.internal.session.Database;
import java.lang.System.Logger.Level;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Logs refusals, and statements that were or were expected to be slow. Immutable.
 *
 * @param values whether literals and bound values go into the log
 * @param plans whether a refusal comes with its plan
 */
public record CostLogger(double thresholdMillis, boolean values, boolean plans, Callers callers)
    implements Observer {

  /** Returns the logger, unless the options ask for no log. */
  public static Optional<CostLogger> of(Options options) {
    double millis = options.get(Option.LOG_MILLIS);
    boolean wanted =
        millis < Thresholds.OFF
            || !options.get(Option.OPTIONS_FILE).isEmpty()
            || Stream.of(
                    Option.DRY_RUN, Option.LOG_REFUSALS, Option.LOG_PLANS, Option.TERSE_MESSAGES)
                .anyMatch(options::get);
    return wanted
        ? Optional.of(
            new CostLogger(
                millis,
                options.get(Option.LOG_VALUES),
                options.get(Option.LOG_PLANS),
                Callers.of(options)))
        : Optional.empty();
  }

  @Override
  public void onVerdict(Database database, JudgedRequest execution) {
    String reason = execution.reason().orElse("");
    if (execution.verdict() == Verdict.REJECTED) {
      log(Level.WARNING, "Refused: " + reason, execution);
    } else if (execution.verdict() == Verdict.WOULD_REJECT) {
      log(Level.WARNING, "Would refuse: " + reason, execution);
    }
  }

  @Override
  public void onStop(Database database, JudgedRequest refused, Verdict earlier) {
    onVerdict(database, refused);
  }

  @Override
  public void onOutcome(Database database, JudgedRequest execution, MeasuredOutcome outcome) {
    if (thresholdMillis == Thresholds.OFF
        || execution.verdict() == Verdict.REJECTED
        || !Log.COST.isLoggable(Level.INFO)) {
      return;
    }
    if (outcome.millis() >= thresholdMillis
        || execution
            .approximateEstimate()
            .filter(estimate -> estimate.millis() >= thresholdMillis)
            .isPresent()) {
      String expected =
          execution.estimateAfter(outcome).map(e -> "Estimated " + e).orElse("Not estimated");
      log(Level.INFO, expected + ", " + describe(outcome), execution);
    }
  }

  private static String describe(Outcome outcome) {
    String time = MessageText.millis(outcome.millis());
    return outcome
        .failure()
        .map(failure -> "failed with state " + failure.getSQLState() + " after " + time)
        .orElse(
            "took "
                + time
                + (outcome.complete() ? " and " : " and at least ")
                + MessageText.rows((double) outcome.rows()));
  }

  private void log(Level level, String event, Execution execution) {
    StringBuilder line = new StringBuilder(MessageText.oneLine(event)).append(": ");
    line.append(MessageText.oneLine(values ? execution.sql() : execution.maskedSql()));
    if (values && !execution.values().isEmpty()) {
      line.append(" with ")
          .append(MessageText.oneLine(Arrays.deepToString(execution.values().toArray())));
    }
    if (execution.statements() > 1) {
      line.append(" (").append(execution.statements()).append(" statements)");
    }
    execution
        .caller()
        .or(() -> callers.knowsPackages() ? callers.find() : Optional.empty())
        .ifPresent(caller -> line.append(" at ").append(Callers.describe(caller)));
    String origin = Origin.of(execution).describe();
    line.append(origin.isEmpty() ? "" : " " + MessageText.oneLine(origin));
    if (level == Level.WARNING) {
      line.append(" [fingerprint ").append(execution.fingerprint()).append(']');
      if (plans) {
        execution
            .approximateEstimate()
            .ifPresent(
                estimate ->
                    line.append('\n').append(PlanLines.of(estimate).indent(2).stripTrailing()));
      }
    }
    // The application's log may itself be written to the database.
    Callbacks.run(() -> Log.COST.log(level, line.toString()));
  }
}
