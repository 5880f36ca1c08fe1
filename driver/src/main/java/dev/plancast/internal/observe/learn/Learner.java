package dev.plancast.internal.observe.learn;

import dev.plancast.internal.explain.PlanEstimate;
import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.jvm.BoundedCache;
import dev.plancast.internal.observe.JudgedRequest;
import dev.plancast.internal.observe.MeasuredOutcome;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.session.CancelledException;
import dev.plancast.internal.session.LockWait;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Request;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What runs have shown of one database's statements, under one version of a model. It learns on the
 * statement's own thread, so that the very next estimate is corrected. Times are readings of {@link
 * System#nanoTime}. Threads may share one.
 */
final class Learner {

  /** Learning takes a few microseconds, which only a run shorter than this would notice. */
  private static final double QUICK_MILLIS = 1;

  /** So only this many quicker runs a second are learned from, of those that have a plan. */
  private static final int PLANNED_RUNS_PER_SECOND = 200;

  /** A run without a plan corrects only its own values, and those seldom come back. */
  private static final int SKIPPED_RUNS_PER_SECOND = 10;

  private final BoundedCache<Long, StatementHistory> histories = new BoundedCache<>();

  private final ClientOverhead overhead = new ClientOverhead();
  private final Retries retries = new Retries();
  private final RunSampler plannedRuns;
  private final RunSampler skippedRuns;
  private volatile boolean hasCostlyRuns;

  Learner(long now) {
    plannedRuns = new RunSampler(PLANNED_RUNS_PER_SECOND, now);
    skippedRuns = new RunSampler(SKIPPED_RUNS_PER_SECOND, now);
  }

  /**
   * Tells whether a statement's latest run, or the latest with its values, reached either figure.
   */
  boolean provedCostly(Query query, long settings, double millis, double rows) {
    if (!hasCostlyRuns
        && millis >= StatementHistory.SLOW_MILLIS
        && rows >= StatementHistory.MANY_ROWS) {
      return false;
    }
    StatementHistory history = history(query.command().masked(), settings);
    return history != null && history.reaches(() -> StatementKey.of(query, settings), millis, rows);
  }

  boolean hasSlowRuns(Query query, long settings) {
    StatementHistory history = hasCostlyRuns ? history(query.command().masked(), settings) : null;
    return history != null && history.hasSlowRun();
  }

  /**
   * Returns the time of an earlier run that this one may confirm, and which may have been a wait,
   * or 0.
   */
  double unconfirmedMillis(Request request, long settings) {
    StatementHistory history =
        hasCostlyRuns ? history(StatementKey.maskedText(request), settings) : null;
    return history == null || !history.hasSlowRun() || request.isBatch()
        ? 0
        : history.unconfirmedMillis(StatementKey.of(request, settings));
  }

  private @Nullable StatementHistory history(String masked, long settings) {
    return histories.get(StatementKey.statementOf(masked, settings));
  }

  /**
   * Corrects the model's estimate from the runs that had ended by a time.
   *
   * @param guarded whether the estimate decides if the statement runs, so that it may be a retry
   */
  PlanEstimate correct(
      Query query, Plan plan, PlanEstimate model, long settings, boolean guarded, long now) {
    Correction correction = correction(query, plan, model, settings, now);
    if (correction == null) {
      return model;
    }
    boolean retry = guarded && correction.raises() && retries.take(correction.basis(), now);
    return retry ? correction.withoutRaise() : correction.figures();
  }

  /** Takes note that a limit refused a statement, which is due a retry if learning raised it. */
  void refused(Query query, Plan plan, PlanEstimate model, long settings, long now) {
    Correction correction = correction(query, plan, model, settings, now);
    if (correction != null && correction.raises()) {
      retries.refused(correction.basis(), now);
    }
  }

  /**
   * Tells whether a run is worth learning from. A quick one that follows a costly one always is, or
   * sampling would make the statement look as if it were always costly.
   */
  boolean wants(JudgedRequest execution, long settings, MeasuredOutcome run, long now) {
    RunSampler sampler = execution.forecast().isSkipped() ? skippedRuns : plannedRuns;
    if (run.millis() >= QUICK_MILLIS || sampler.picks(now)) {
      return true;
    } else if (!hasCostlyRuns) {
      return false;
    }
    Request request = execution.request();
    StatementHistory history = history(StatementKey.maskedText(request), settings);
    return history != null
        && history.reaches(
            () -> StatementKey.of(request, settings),
            StatementHistory.SLOW_MILLIS,
            StatementHistory.MANY_ROWS);
  }

  /** Learns from a run that had no estimate. */
  void learn(Request request, long settings, MeasuredOutcome run, long now) {
    add(request, settings, null, overhead.serverTime(run), run, now);
  }

  /**
   * Learns from a run and its estimate, and returns the time that the server seems to have taken.
   */
  double learn(
      Request request,
      long settings,
      ScoredPlan scored,
      PlanEstimate model,
      MeasuredOutcome run,
      long now) {
    Plan plan = scored.plan();
    ServerTime time = overhead.serverTime(run, scored.explainMillis(), plan.root(), model.rows());
    add(request, settings, PlanSummary.of(plan, model), time, run, now);
    return time.given(model.millis());
  }

  /** Learns from a statement that met a limit on its real time, unless it may have been waiting. */
  void learn(
      Request request, long settings, CancelledException cancelled, MeasuredOutcome run, long now) {
    String masked = StatementKey.maskedText(request);
    if (cancelled.wasWorking(request, run.pooled())) {

      StatementKey key = StatementKey.of(request, settings);
      change(
          masked,
          key,
          history -> history.plus(ObservedRun.cancelledAt(key, cancelled.limitMillis(), now)));
    }
  }

  private static ObservedRun.Cause causeOf(
      LockWait seen, StatementHistory history, MeasuredOutcome run) {
    if (seen == LockWait.NO) {
      return ObservedRun.Cause.WORK;
    }
    return run.pooled() || history.takesLocks()
        ? ObservedRun.Cause.UNKNOWN
        : ObservedRun.Cause.LIKELY_WORK;
  }

  private void add(
      Request request,
      long settings,
      @Nullable PlanSummary plan,
      ServerTime time,
      MeasuredOutcome run,
      long now) {
    StatementKey key = StatementKey.of(request, settings);
    long start = now - (long) (run.millis() * 1e6);
    String masked = StatementKey.maskedText(request);
    change(
        masked,
        key,
        history ->
            run.waited() == LockWait.YES
                ? history.withoutWaits()
                : history.plus(
                    new ObservedRun(
                        key,
                        plan,
                        time,
                        (double) run.rows(),
                        run.complete(),
                        false,
                        causeOf(run.waited(), history, run),
                        start,
                        now)));
  }

  private synchronized void change(
      String masked, StatementKey key, UnaryOperator<StatementHistory> change) {
    StatementHistory history =
        change.apply(
            Objects.requireNonNullElseGet(
                histories.get(key.statement()), () -> StatementHistory.of(masked)));
    if (history.hasCostlyRun()) {
      hasCostlyRuns = true;
      histories.putImportant(key.statement(), history, history.bytes());
    } else {
      histories.put(key.statement(), history, history.bytes(), Correction.FRESH_NANOS);
    }
  }

  private @Nullable Correction correction(
      Query query, Plan plan, PlanEstimate model, long settings, long now) {
    StatementHistory history = history(query.command().masked(), settings);
    return history == null
        ? null
        : Correction.of(
            model, PlanSummary.of(plan, model), StatementKey.of(query, settings), history, now);
  }
}
