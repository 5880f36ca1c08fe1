package dev.plancast.internal.report;

import dev.plancast.EstimateListener;
import dev.plancast.Execution;
import dev.plancast.Outcome;
import dev.plancast.Verdict;
import dev.plancast.internal.limit.Thresholds;
import dev.plancast.internal.log.Log;
import dev.plancast.internal.log.Words;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.Options;
import java.lang.System.Logger.Level;
import java.util.Arrays;
import java.util.Optional;

/**
 * Logs refusals, and statements that were or were expected to be slow. Immutable.
 *
 * @param values whether literals and bound values go into the log
 */
public record CostLogger(double thresholdMillis, boolean values, Callers callers)
    implements EstimateListener {

  /** Returns the logger, unless the options ask for no log. */
  public static Optional<CostLogger> of(Options options) {
    double millis = options.get(Option.LOG_MILLIS);
    return millis < Thresholds.OFF
            || options.get(Option.DRY_RUN)
            || options.get(Option.LOG_REFUSALS)
        ? Optional.of(new CostLogger(millis, options.get(Option.LOG_VALUES), Callers.of(options)))
        : Optional.empty();
  }

  @Override
  public void onEstimate(Execution execution) {
    String reason = execution.reason().orElse("");
    if (execution.verdict() == Verdict.REJECTED) {
      log(Level.WARNING, "Refused: " + reason, execution);
    } else if (execution.verdict() == Verdict.WOULD_REJECT) {
      log(Level.WARNING, "Would refuse: " + reason, execution);
    }
  }

  @Override
  public void onOutcome(Execution execution, Outcome outcome) {
    if (thresholdMillis == Thresholds.OFF || !Log.COST.isLoggable(Level.INFO)) {
      return;
    }
    if (outcome.millis() >= thresholdMillis
        || execution
            .approximateEstimate()
            .filter(estimate -> estimate.millis() >= thresholdMillis)
            .isPresent()) {
      String expected =
          ((Judged) execution)
              .estimateAfter(outcome)
              .map(e -> "Estimated " + e)
              .orElse("Not estimated");
      log(Level.INFO, expected + ", " + describe(outcome), execution);
    }
  }

  /** A statement whose worst case is near the threshold is planned, as it is for a limit. */
  @Override
  public boolean acceptsApproximateEstimates() {
    return true;
  }

  private static String describe(Outcome outcome) {
    String time = Words.millis(outcome.millis());
    return outcome
        .failure()
        .map(failure -> "failed with state " + failure.getSQLState() + " after " + time)
        .orElse(
            "took "
                + time
                + (outcome.complete() ? " and " : " and at least ")
                + Words.rows((double) outcome.rows()));
  }

  private void log(Level level, String event, Execution execution) {
    StringBuilder line = new StringBuilder(Words.oneLine(event)).append(": ");
    line.append(Words.oneLine(values ? execution.sql() : execution.maskedSql()));
    if (values && !execution.values().isEmpty()) {
      line.append(" with ")
          .append(Words.oneLine(Arrays.deepToString(execution.values().toArray())));
    }
    if (execution.statements() > 1) {
      line.append(" (").append(execution.statements()).append(" statements)");
    }
    execution
        .caller()
        .or(() -> callers.knowsPackages() ? callers.find() : Optional.empty())
        .ifPresent(caller -> line.append(" at ").append(Callers.describe(caller)));
    Log.COST.log(level, line.toString());
  }
}
