package dev.plancast.internal.intercept;

import dev.plancast.Estimate;
import dev.plancast.EstimateWarning;
import dev.plancast.QueryRejectedException;
import dev.plancast.Verdict;
import dev.plancast.internal.estimate.EstimateRequirements;
import dev.plancast.internal.estimate.Estimator;
import dev.plancast.internal.estimate.Forecast;
import dev.plancast.internal.guard.Callbacks;
import dev.plancast.internal.guard.Guard;
import dev.plancast.internal.guard.HeavyQueue;
import dev.plancast.internal.guard.Ruling;
import dev.plancast.internal.guard.ThreadScope;
import dev.plancast.internal.guard.budget.Charge;
import dev.plancast.internal.guard.budget.ConnectionBudgets;
import dev.plancast.internal.guard.trial.Admission;
import dev.plancast.internal.guard.trial.LimitedCall;
import dev.plancast.internal.guard.trial.LimitedRun;
import dev.plancast.internal.guard.trial.RunHistory;
import dev.plancast.internal.observe.JudgedRequest;
import dev.plancast.internal.observe.Listeners;
import dev.plancast.internal.observe.RunningRequest;
import dev.plancast.internal.observe.learn.Learning;
import dev.plancast.internal.option.Limit;
import dev.plancast.internal.option.Thresholds;
import dev.plancast.internal.session.CancelLimit;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.session.PlanScope;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.session.SqlCall;
import dev.plancast.internal.statement.Effect;
import dev.plancast.internal.statement.Kind;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Request;
import dev.plancast.internal.statement.SessionChange;
import java.sql.SQLException;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The path of a statement: estimate, judge, report, run. Every JDBC object of a connection comes
 * through its one interceptor. Threads may share it, and take turns, because another thread's
 * statement must not run between an EXPLAIN and its rollback.
 */
public final class Interceptor {
  /** A JDBC call that returns nothing. */
  @FunctionalInterface
  public interface Action {
    void run() throws SQLException;
  }

  /** Says what a call did to its session. */
  @FunctionalInterface
  interface ChangeOf<T> {
    @Nullable SessionChange of(T result) throws SQLException;
  }

  private final Setup setup;

  private final Session session;
  private final Database database;
  private final Estimator estimator;
  private final @Nullable Learning learning;

  private final RunHistory history;
  private final Listeners listeners;
  private final Borrower borrower;
  private final Warnings warnings;
  private final ReentrantLock lock;
  private volatile boolean bypassed;

  /** The guard of the request under way, and the budgets that it names. The lock protects both. */
  private Guard guard;

  private ConnectionBudgets budgets;

  public Interceptor(Setup setup, Session session) {
    this(setup, session, new Borrower(), new Warnings(), new ReentrantLock());
  }

  private Interceptor(
      Setup setup, Session session, Borrower borrower, Warnings warnings, ReentrantLock lock) {
    this.borrower = borrower;
    this.warnings = warnings;
    this.lock = lock;
    this.setup = setup;
    this.guard = setup.guards().current();

    this.session = session;
    this.database = session.state().database();
    this.budgets = new ConnectionBudgets(guard.budgets(), session);
    this.history = database.owned(RunHistory.class, RunHistory::new);
    this.learning = setup.learningFor(database);
    this.estimator = setup.estimatorFor(session, learning, lock);

    this.listeners = setup.listenersFor(session, borrower, learning);
  }

  /**
   * Returns the interceptor for the same logical connection, once it has another physical one
   * beneath it.
   */
  Interceptor movedTo(Session other) {
    estimator.close();
    database.keepAfterClose();
    return new Interceptor(setup, other, borrower, warnings, lock);
  }

  public Setup setup() {
    return setup;
  }

  public Session session() {
    return session;
  }

  public Borrower borrower() {
    return borrower;
  }

  public Warnings warnings() {
    return warnings;
  }

  /** Lets statements through unseen, while a wrapper further out does this one's job. */
  public void setBypassed(boolean bypassed) {
    this.bypassed = bypassed;
  }

  <T> T execute(StatementCall<T> call) throws SQLException {
    if (bypassed) {
      return call.work().run();
    }
    lock.lock();
    try {
      return intercept(call);
    } finally {
      lock.unlock();
    }
  }

  /** Fetches a cursor's next rows. It holds the lock, so that a cancel hits no other statement. */
  public <T> T fetch(RunningRequest run, SqlCall<T> fetch) throws SQLException {
    lock.lock();
    try {
      return run.waitFor(fetch);
    } catch (SQLException e) {
      run.fail(e);
      throw e;
    } finally {
      lock.unlock();
    }
  }

  public Estimate estimate(String sql, List<Parameter> values) throws SQLException {
    return locked(
        () -> {
          borrower.setLastForecast(null);
          session.follower().catchUp();
          Forecast forecast = ExplicitEstimates.statement(sql, values, session, estimator);
          borrower.setLastForecast(forecast);
          return forecast.estimate().orElseThrow();
        });
  }

  public List<Estimate> estimatePlans(List<String> plans) throws SQLException {
    return ExplicitEstimates.plans(plans, setup.model());
  }

  /**
   * Makes a call that may end a transaction or change the session. It holds the lock, because a
   * late EXPLAIN on another thread runs under a savepoint or a transaction of its own.
   *
   * @param change gives what the call did from its result, or null if the session's state shows
   *     that
   */
  <T> T change(SqlCall<T> call, ChangeOf<T> change) throws SQLException {
    lock.lock();
    SessionChange made = null;
    boolean succeeded = false;
    try {
      session.follower().catchUp();
      T result = call.run();
      made = change.of(result);
      succeeded = true;
      return result;
    } finally {
      session.follower().called(made, succeeded);
      lock.unlock();
    }
  }

  /** Makes such a call that returns nothing. */
  void change(Action action, @Nullable SessionChange change) throws SQLException {
    change(
        () -> {
          action.run();
          return action;
        },
        same -> change);
  }

  /** Takes note that the application has closed the connection. */
  void close() {
    estimator.close();
  }

  private <T> T locked(SqlCall<T> work) throws SQLException {
    lock.lock();
    try {
      return work.run();
    } finally {
      lock.unlock();
    }
  }

  private <T> T intercept(StatementCall<T> call) throws SQLException {
    Request request = call.request();
    estimator.nextRequest();
    session.follower().catchUp();
    if (Callbacks.inProgress()) {
      return passThrough(call);
    }
    borrower.setLastForecast(null);

    if (!request.hasWork() || failsInAbortedTransaction(request)) {
      return passThrough(call);
    }
    chooseGuard(request);
    try {
      if (startsWithWork(request)) {
        session.follower().catchUpWithXa(budgets.countsTransactions(), call.deadline());
      }
    } catch (SQLException failure) {
      throw asOwnFailure(call, failure);
    }
    ThreadScope scope = ThreadScope.current();
    Thresholds limits = limits(call, scope);
    Listeners all = listeners(scope);
    Charge charge = chargeFor(request, scope);
    Ruling overBudget = guard.judgeUnplanned(charge);
    if (overBudget != null) {
      throw refuse(call, judged(call, Forecast.none(), overBudget, null), all);
    }
    EstimateRequirements need = guard.need(limits, charge, reading(all));
    boolean cancellable = limitPlanning(call, limits);
    if (!need.guarded()
        && !charge.applies()
        && scope == null
        && !cancellable
        && isLeftOutOfSample()) {
      return passThrough(call);
    }
    Forecast forecast;
    PlanScope shared;
    Admission admission;
    try {
      forecast = estimator.forecast(request, need, call.deadline());
      borrower.setLastForecast(forecast);
      boolean tried =
          guard.trialMillis(limits) < Thresholds.OFF
              && !(forecast.isSkipped() && (guard.isDryRun() || history.trustsBound(request)));
      shared = scope(call, tried || (cancellable && learning != null));
      admission =
          tried || cancellable || history.mayHaveStopped(request)
              ? admission(call, forecast, limits, tried, shared)
              : null;
    } catch (SQLException failure) {
      throw asOwnFailure(call, failure);
    }
    try (admission) {
      JudgedRequest judged = judge(call, forecast, limits, shared, admission);
      watchForWaits(call, judged, need);
      return admit(call, judged, all, admission == null ? null : admission.run(), charge);
    }
  }

  private void chooseGuard(Request request) {
    Guard current = setup.guards().current().of(request);
    if (!current.equals(guard)) {
      if (!current.budgets().equals(guard.budgets())) {
        budgets = new ConnectionBudgets(current.budgets(), session);
      }
      guard = current;
    }
  }

  /**
   * Only then may plancast ask the server anything: its query could take the snapshot before a SET
   * or a LOCK.
   */
  private static boolean startsWithWork(Request request) {
    return request.queries().get(0).command().kind() != Kind.UTILITY;
  }

  private EstimateRequirements.Reading reading(Listeners all) {
    EstimateRequirements.Reading reading = all.reading();
    return reading == EstimateRequirements.Reading.NOTHING && setup.reportsEstimates()
        ? EstimateRequirements.Reading.APPROXIMATE
        : reading;
  }

  private boolean isLeftOutOfSample() {
    return setup.sample() < 1 && ThreadLocalRandom.current().nextDouble() >= setup.sample();
  }

  /** In a failed transaction, all but its end must get the server's own error. */
  private boolean failsInAbortedTransaction(Request request) {
    return session.hasFailed()
        && request.queries().get(0).command().effect() != Effect.TRANSACTION_END;
  }

  private Thresholds limits(StatementCall<?> call, @Nullable ThreadScope scope)
      throws SQLException {
    try {
      return guard.limits(
          borrower.limits(),
          scope == null ? Thresholds.INHERITED : scope.thresholds(),
          call.request().first().script().tags());
    } catch (SQLException badTag) {
      throw call.abandon(badTag);
    }
  }

  /**
   * Applies {@code cancelMillis} to the request's EXPLAINs, and tells whether there is such a
   * limit.
   */
  private boolean limitPlanning(StatementCall<?> call, Thresholds limits) {
    double millis = guard.cancelMillis(limits);
    if (millis < Thresholds.OFF) {
      call.deadline()
          .limitPlanning(
              new CancelLimit(
                  Limit.CANCEL_MILLIS,
                  millis,
                  session,
                  call.statement().delegate,
                  call.deadline(),
                  null));
    }
    return millis < Thresholds.OFF;
  }

  private Charge chargeFor(Request request, @Nullable ThreadScope scope) {
    String key = scope == null ? "" : scope.budgetKey();
    return budgets.chargeFor(
        request,
        scope == null ? List.of() : scope.budgets(),
        key.isEmpty() ? borrower.budgetKey() : key);
  }

  private Listeners listeners(@Nullable ThreadScope scope) {
    Listeners borrowed = listeners.plus(borrower.listeners());
    return scope == null ? borrowed : borrowed.plus(scope.listeners());
  }

  /**
   * Returns with whom the request shares what is remembered, and asks the server only if that is
   * needed.
   */
  private @Nullable PlanScope scope(StatementCall<?> call, boolean needed) throws SQLException {
    Request request = call.request();
    PlanScope known = session.state().knownScope(request);
    return known == null && needed && (startsWithWork(request) || session.isIdle())
        ? session.scope(request, call.deadline())
        : known;
  }

  private Admission admission(
      StatementCall<?> call,
      Forecast forecast,
      Thresholds limits,
      boolean tried,
      @Nullable PlanScope scope)
      throws SQLException {
    OptionalLong settings =
        scope == null ? OptionalLong.empty() : OptionalLong.of(scope.keys().values());
    return new Admission(
        history,
        session,
        guard,
        new LimitedCall(
            call.request(),
            forecast,
            limits,
            tried ? guard.trialMillis(limits) : Thresholds.OFF,
            call.statement().delegate,
            call.deadline(),
            settings,
            learning != null));
  }

  private JudgedRequest judge(
      StatementCall<?> call,
      Forecast forecast,
      Thresholds limits,
      @Nullable PlanScope scope,
      @Nullable Admission admission)
      throws SQLException {
    Ruling ruling = guard.judge(forecast, limits);
    if (admission != null) {
      try {
        ruling = admission.judge(ruling, () -> estimator.isByKey(call.request(), call.deadline()));
      } catch (SQLException failure) {
        throw asOwnFailure(call, failure);
      }
    }
    JudgedRequest judged = judged(call, forecast, ruling, scope);
    return judged.with(guard.consult(judged, ruling));
  }

  /**
   * Before a slow run can have its statement refused, the server must have been seen to work on it.
   */
  private void watchForWaits(
      StatementCall<?> call, JudgedRequest judged, EstimateRequirements need) {
    PlanScope scope = judged.scope();
    if (learning != null && scope != null && !judged.forecast().isSkipped()) {
      call.deadline()
          .lookAfter(
              learning.lookAfterMillis(call.request(), scope.keys().values(), need.millis()));
    }
  }

  private JudgedRequest judged(
      StatementCall<?> call, Forecast forecast, Ruling ruling, @Nullable PlanScope scope) {
    return new JudgedRequest(
        call.request(),
        forecast,
        ruling,
        setup.findCaller(),
        call.deadline().elapsedMillis(),
        scope);
  }

  private <T> T admit(
      StatementCall<T> call,
      JudgedRequest judged,
      Listeners listeners,
      @Nullable LimitedRun limited,
      Charge charge)
      throws SQLException {
    Forecast forecast = judged.forecast();
    HeavyQueue queue = guard.queue();
    if (judged.verdict() == Verdict.REJECTED || !queue.isHeavy(forecast)) {
      return runOrRefuse(call, judged, listeners, limited, charge);
    }
    Ruling ruling;
    try {
      ruling = queue.await(forecast, judged.ruling(), database.slots(), call.deadline());
    } catch (SQLException failure) {
      throw asOwnFailure(call, failure);
    }
    try {
      return runOrRefuse(call, judged.with(ruling), listeners, limited, charge);
    } finally {
      if (ruling.verdict() != Verdict.REJECTED) {
        database.slots().release();
      }
    }
  }

  private <T> T runOrRefuse(
      StatementCall<T> call,
      JudgedRequest uncharged,
      Listeners listeners,
      @Nullable LimitedRun limited,
      Charge charge)
      throws SQLException {
    JudgedRequest judged =
        charge.applies()
            ? uncharged.with(guard.charge(charge, uncharged.forecast(), uncharged.ruling()))
            : uncharged;
    if (judged.verdict() == Verdict.REJECTED) {
      throw refuse(call, judged, listeners);
    }
    listeners.onVerdict(database, judged);
    Listeners observers =
        charge.applies()
            ? listeners.plus((where, what, outcome) -> charge.settle(outcome.millis()))
            : listeners;
    RunningRequest run = new RunningRequest(session, judged, observers, limited);
    if (call.deadline().lookAfterMillis() > 0) {
      run.lookAfter(call.deadline().lookAfterMillis());
    }
    T result;
    try {
      result = timed(call, run);
    } catch (SQLException e) {
      run.fail(e);
      throw e instanceof QueryRejectedException ? call.abandon(e) : e;
    } finally {
      warn(call, judged);
    }
    call.follow(result, run);
    borrower.setLastRun(run.hasEnded() ? null : run);
    // Rewritten batches and RETURNING give no count, so the planner's figure stands for it.
    session
        .follower()
        .wrote(call.request(), Math.max(run.rows(), judged.forecast().plannedChanges()));
    return result;
  }

  private SQLException refuse(StatementCall<?> call, JudgedRequest judged, Listeners listeners) {
    listeners.onVerdict(database, judged);
    return call.abandon(guard.exception(call.request(), judged.ruling(), judged.estimate()));
  }

  private <T> T timed(StatementCall<T> call, RunningRequest run) throws SQLException {
    SqlCall<T> work;
    try {
      work = call.deadline().shorten(call.work());
    } catch (SQLException failure) {
      throw asOwnFailure(call, failure);
    }
    boolean succeeded = false;
    try {
      T result = run.waitFor(work);
      succeeded = true;
      return result;
    } finally {
      sent(call.request(), succeeded);
    }
  }

  /** Runs a request that is neither judged nor reported. */
  private <T> T passThrough(StatementCall<T> call) throws SQLException {
    boolean succeeded = false;
    try {
      T result = call.work().run();
      succeeded = true;
      return result;
    } finally {
      sent(call.request(), succeeded);
    }
  }

  private void sent(Request request, boolean succeeded) {
    session.follower().ran(request, succeeded);
    estimator.ran(request);
  }

  /** Leaves the statement and its transaction as if it had failed on the server. */
  private SQLException asOwnFailure(StatementCall<?> call, SQLException failure) {
    session.failTransaction();
    return call.abandon(failure);
  }

  /** Comes after the run, which starts by clearing the statement's warnings. */
  private void warn(StatementCall<?> call, JudgedRequest judged) throws SQLException {
    String text = judged.ruling().warning();
    if (!text.isEmpty()) {
      EstimateWarning warning = new EstimateWarning(text, judged.estimate().orElseThrow());
      warnings.add(warning);
      call.warn(warning);
    }
  }
}
