package dev.plancast.internal.intercept;

import dev.plancast.EstimateWarning;
import dev.plancast.Verdict;
import dev.plancast.internal.estimate.Estimator;
import dev.plancast.internal.estimate.Estimator.Effort;
import dev.plancast.internal.estimate.Forecast;
import dev.plancast.internal.guard.Guard;
import dev.plancast.internal.guard.HeavyQueue;
import dev.plancast.internal.guard.Ruling;
import dev.plancast.internal.limit.Thresholds;
import dev.plancast.internal.report.Audience;
import dev.plancast.internal.report.Callers;
import dev.plancast.internal.report.Judged;
import dev.plancast.internal.report.Run;
import dev.plancast.internal.request.Request;
import dev.plancast.internal.scope.Callbacks;
import dev.plancast.internal.scope.ThreadScope;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.session.Errand;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.session.Work;
import dev.plancast.internal.sql.Effect;
import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The path of a statement: estimate, judge, report, run. For one thread at a time. */
final class Interceptor {

  private final Setup setup;
  private final Guard guard;
  private final Session session;
  private final Database database;
  private final Estimator estimator;
  private final Errand errand;
  private final Borrower borrower;
  private final Warnings warnings;

  Interceptor(
      Setup setup, Session session, Estimator estimator, Borrower borrower, Warnings warnings) {
    this.setup = setup;
    this.guard = setup.guard();
    this.session = session;
    this.database = session.state().database();
    this.estimator = estimator;
    this.errand = setup.errandFor(database);
    this.borrower = borrower;
    this.warnings = warnings;
  }

  <T> T execute(Call<T> call) throws SQLException {
    Request request = call.request();
    if (Callbacks.inProgress()) {
      return proceed(request, call::proceed);
    }
    borrower.setLastForecast(null);
    if (errand.isDue() && session.isIdle()) {
      prelude(call, () -> errand.run(session.probe(), call.deadline()));
    }
    if (!request.hasWork() || isDoomed(request)) {
      return proceed(request, call::proceed);
    }
    ThreadScope scope = ThreadScope.current();
    Thresholds limits = limits(call, scope);
    boolean guarded = guard.needsEstimate(limits);
    if (!guarded && scope == null && ThreadLocalRandom.current().nextDouble() >= setup.sample()) {
      return proceed(request, call::proceed);
    }
    Effort effort = guarded ? Effort.THOROUGH : Effort.ROUGH;
    Forecast forecast = prelude(call, () -> estimator.forecast(request, effort, call.deadline()));
    borrower.setLastForecast(forecast);
    return admit(call, judge(call, forecast, limits), audience(scope));
  }

  /** In a failed transaction the server refuses everything but a way out, and says so best. */
  private boolean isDoomed(Request request) {
    return session.hasFailed()
        && request.queries().get(0).command().effect() != Effect.TRANSACTION_END;
  }

  private Thresholds limits(Call<?> call, @Nullable ThreadScope scope) throws SQLException {

    try {
      return guard.limits(
          borrower.limits(),
          scope == null ? Thresholds.INHERITED : scope.thresholds(),
          call.request().first().script().tags());
    } catch (SQLException badTag) {
      throw call.abandon(badTag);
    }
  }

  private Audience audience(@Nullable ThreadScope scope) {
    Audience audience = setup.audience().plus(borrower.listeners());
    return scope == null ? audience : audience.plus(scope.listeners());
  }

  private Judged judge(Call<?> call, Forecast forecast, Thresholds limits) {
    Ruling ruling = guard.judge(forecast, limits);
    Optional<StackTraceElement> caller = setup.findsCallers() ? Callers.find() : Optional.empty();
    Judged judged =
        new Judged(call.request(), forecast, ruling, caller, call.deadline().elapsedMillis());
    return judged.with(guard.consult(judged, ruling));
  }

  private <T> T admit(Call<T> call, Judged judged, Audience audience) throws SQLException {
    Forecast forecast = judged.forecast();
    HeavyQueue queue = guard.queue();
    if (judged.verdict() == Verdict.REJECTED || !queue.isHeavy(forecast)) {
      return carryOut(call, judged, audience);
    }
    Ruling ruling =
        prelude(
            call, () -> queue.await(forecast, judged.ruling(), database.slots(), call.deadline()));
    try {
      return carryOut(call, judged.with(ruling), audience);
    } finally {
      if (ruling.verdict() != Verdict.REJECTED) {
        database.slots().release();
      }
    }
  }

  private <T> T carryOut(Call<T> call, Judged judged, Audience audience) throws SQLException {
    audience.estimated(database, judged);
    if (judged.verdict() == Verdict.REJECTED) {
      throw call.abandon(judged.ruling().toException(judged.estimate()));
    }
    Run run = new Run(database, judged, audience);
    T result;
    try {
      result = timed(call, run);
    } catch (SQLException e) {
      run.fail(e);
      throw e;
    } finally {
      warn(call, judged);
    }
    call.follow(result, run);
    borrower.setLastRun(run.hasEnded() ? null : run);
    // Rewritten batches and RETURNING give no count, so the plan must speak for them.
    database.rowsChanged(Math.max(run.rows(), judged.forecast().plannedChanges()));
    return result;
  }

  private <T> T timed(Call<T> call, Run run) throws SQLException {
    Work<T> work = prelude(call, () -> call.deadline().shorten(call::proceed));
    long start = System.nanoTime();
    try {
      return proceed(call.request(), work);
    } finally {
      run.waitedSince(start);
    }
  }

  private <T> T proceed(Request request, Work<T> work) throws SQLException {
    boolean succeeded = false;
    try {
      T result = work.run();
      succeeded = true;
      return result;
    } finally {
      session.ran(request, succeeded);
    }
  }

  /** Runs a step before the statement, whose failure must look like the statement's own. */
  private <T> T prelude(Call<?> call, Work<T> step) throws SQLException {
    try {
      return step.run();
    } catch (SQLException fate) {
      session.failTransaction();
      throw call.abandon(fate);
    }
  }

  /** Comes after the run, which starts by clearing the statement's warnings. */
  private void warn(Call<?> call, Judged judged) throws SQLException {
    String text = judged.ruling().warning();
    if (!text.isEmpty()) {
      EstimateWarning warning = new EstimateWarning(text, judged.estimate().orElseThrow());
      warnings.add(warning);
      call.warn(warning);
    }
  }
}
