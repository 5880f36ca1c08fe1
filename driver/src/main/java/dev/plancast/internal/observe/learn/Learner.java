package dev.plancast.internal.observe.learn;

import dev.plancast.internal.explain.Figures;
import dev.plancast.internal.explain.ScoredPlan;
import dev.plancast.internal.jvm.BoundedCache;
import dev.plancast.internal.jvm.MemoryBudget;
import dev.plancast.internal.observe.JudgedRequest;
import dev.plancast.internal.observe.MeasuredOutcome;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.session.CancelledException;
import dev.plancast.internal.session.LockWait;
import dev.plancast.internal.statement.Query;
import dev.plancast.internal.statement.Request;
import java.util.OptionalDouble;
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

  private static final MemoryBudget CHEAP_BUDGET = new MemoryBudget(4 << 20);
  private static final MemoryBudget COSTLY_BUDGET = new MemoryBudget(6 << 20);

  private final BoundedCache<Long, StatementHistory> cheap = new BoundedCache<>(CHEAP_BUDGET);

  /** Statements that have had a costly run are kept apart, where cheap ones can't evict them. */
  private final BoundedCache<Long, StatementHistory> costly = new BoundedCache<>(COSTLY_BUDGET);

  private final ClientOverhead overhead = new ClientOverhead();
  private final Retries retries = new Retries();
  private final RunSampler plannedRuns;
  private final RunSampler skippedRuns;
  private volatile boolean hasCostlyRuns;
  private volatile boolean hasCancellations;

  Learner(long now) {
    plannedRuns = new RunSampler(PLANNED_RUNS_PER_SECOND, now);
    skippedRuns = new RunSampler(SKIPPED_RUNS_PER_SECOND, now);
  }

  boolean hasCancellations() {
    return hasCancellations;
  }

  /**
   * Tells whether a statement's latest run, or the latest with its values, reached either figure.
   */
  boolean provedCostly(Query query, String session, double millis, double rows) {
    if (!hasCostlyRuns
        && millis >= StatementHistory.SLOW_MILLIS
        && rows >= StatementHistory.MANY_ROWS) {
      return false;
    }
    StatementHistory history = history(query.command().masked());
    return history != null && history.reaches(() -> StatementKey.of(query, session), millis, rows);
  }

  private @Nullable StatementHistory history(String masked) {
    long statement = StatementKey.statementOf(masked);
    StatementHistory history = costly.get(statement);
    return history != null ? history : cheap.get(statement);
  }

  /**
   * Corrects the model's estimate from the runs that had ended by a time.
   *
   * @param guarded whether the estimate decides if the statement runs, so that it may be a retry
   */
  Figures correct(
      Query query, Plan plan, Figures model, String session, boolean guarded, long now) {
    Correction correction = correction(query, plan, model, session, now);
    if (correction == null) {
      return model;
    }
    boolean retry = guarded && correction.raises() && retries.take(correction.basis(), now);
    return retry ? correction.withoutRaise() : correction.figures();
  }

  /** Takes note that a limit refused a statement, which is due a retry if learning raised it. */
  void refused(Query query, Plan plan, Figures model, String session, long now) {
    Correction correction = correction(query, plan, model, session, now);
    if (correction != null && correction.raises()) {
      retries.refused(correction.basis(), now);
    }
  }

  /**
   * Returns the time after which these values were last cancelled, if that meets the limit and no
   * retry is due. The caller then refuses them.
   */
  OptionalDouble refuseIfCancelled(Request request, String session, double limit, long now) {
    StatementHistory history = history(StatementKey.maskedText(request));
    if (history == null || !history.hasCancellation() || request.isBatch()) {
      return OptionalDouble.empty();
    }
    StatementKey key = StatementKey.of(request, session);
    OptionalDouble millis = history.cancelledAt(key);
    // The complement keeps this wait apart from that of a raised estimate for the same values.
    if (millis.isEmpty() || millis.getAsDouble() < limit || retries.take(~key.values(), now)) {
      return OptionalDouble.empty();
    }
    retries.refused(~key.values(), now);
    return millis;
  }

  /**
   * Tells whether a run is worth learning from. A quick one that follows a costly one always is, or
   * sampling would make the statement look as if it were always costly.
   */
  boolean wants(JudgedRequest execution, MeasuredOutcome run, long now) {
    RunSampler sampler = execution.forecast().isSkipped() ? skippedRuns : plannedRuns;
    if (run.millis() >= QUICK_MILLIS || sampler.picks(now)) {
      return true;
    } else if (!hasCostlyRuns) {
      return false;
    }
    Request request = execution.request();
    StatementHistory history =
        costly.get(StatementKey.statementOf(StatementKey.maskedText(request)));
    return history != null
        && history.reaches(
            () -> StatementKey.of(request, execution.sessionKey()),
            StatementHistory.SLOW_MILLIS,
            StatementHistory.MANY_ROWS);
  }

  /** Learns from a run that had no estimate. */
  void learn(Request request, String session, MeasuredOutcome run, long now) {
    add(request, session, null, overhead.serverTime(run), run, now);
  }

  /**
   * Learns from a run and its estimate, and returns the time that the server seems to have taken.
   */
  double learn(
      Request request,
      String session,
      ScoredPlan scored,
      Figures model,
      MeasuredOutcome run,
      long now) {
    Plan plan = scored.plan();
    ServerTime time = overhead.serverTime(run, scored.explainMillis(), plan.root(), model.rows());
    add(request, session, PlanSummary.of(plan, model), time, run, now);
    return time.given(model.millis());
  }

  /** Learns from a statement that met {@code plancast.cancelMillis}, unless a lock held it up. */
  void learn(Request request, String session, CancelledException cancelled, long now) {
    String masked = StatementKey.maskedText(request);
    LockWait wait = cancelled.lockWait();
    if (wait == LockWait.NO
        || (wait == LockWait.UNKNOWN && !StatementHistory.of(masked).takesLocks())) {
      hasCancellations = true;
      StatementKey key = StatementKey.of(request, session);
      add(masked, ObservedRun.cancelledAt(key, cancelled.limitMillis(), now));
    }
  }

  private void add(
      Request request,
      String session,
      @Nullable PlanSummary plan,
      ServerTime time,
      MeasuredOutcome run,
      long now) {
    StatementKey key = StatementKey.of(request, session);
    long start = now - (long) (run.millis() * 1e6);
    add(
        StatementKey.maskedText(request),
        new ObservedRun(key, plan, time, (double) run.rows(), run.complete(), false, start, now));
  }

  private synchronized void add(String masked, ObservedRun run) {
    long statement = run.key().statement();
    StatementHistory earlier = history(masked);
    StatementHistory history = (earlier == null ? StatementHistory.of(masked) : earlier).plus(run);
    boolean isCostly = history.hasCostlyRun() || costly.get(statement) != null;
    if (isCostly) {
      hasCostlyRuns = true;
    }
    (isCostly ? costly : cheap).put(statement, history, history.bytes());
  }

  private @Nullable Correction correction(
      Query query, Plan plan, Figures model, String session, long now) {
    StatementHistory history = history(query.command().masked());
    return history == null
        ? null
        : Correction.of(
            model, PlanSummary.of(plan, model), StatementKey.of(query, session), history, now);
  }
}
