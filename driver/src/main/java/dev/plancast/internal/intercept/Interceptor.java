package dev.plancast.internal.intercept;

import dev.plancast.Estimate;
import dev.plancast.EstimateWarning;
import dev.plancast.Verdict;
import dev.plancast.internal.estimate.Estimator;
import dev.plancast.internal.estimate.Forecast;
import dev.plancast.internal.estimate.Need;
import dev.plancast.internal.guard.Callbacks;
import dev.plancast.internal.guard.Guard;
import dev.plancast.internal.guard.HeavyQueue;
import dev.plancast.internal.guard.Ruling;
import dev.plancast.internal.guard.ThreadScope;
import dev.plancast.internal.guard.budget.Charge;
import dev.plancast.internal.guard.budget.ConnectionBudgets;
import dev.plancast.internal.observe.JudgedRequest;
import dev.plancast.internal.observe.Listeners;
import dev.plancast.internal.observe.RunningRequest;
import dev.plancast.internal.observe.learn.Learning;
import dev.plancast.internal.option.Thresholds;
import dev.plancast.internal.session.CancelLimit;
import dev.plancast.internal.session.CatalogCheck;
import dev.plancast.internal.session.Database;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.session.SqlCall;
import dev.plancast.internal.statement.Effect;
import dev.plancast.internal.statement.Parameter;
import dev.plancast.internal.statement.Request;
import java.sql.SQLException;
import java.util.List;
import java.util.OptionalDouble;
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

  private final Setup setup;

  private final Session session;
  private final Database database;
  private final Estimator estimator;
  private final @Nullable Learning learning;
  private final CatalogCheck catalogCheck;

  private final Listeners listeners;
  private final Borrower borrower = new Borrower();
  private final Warnings warnings = new Warnings();
  private final ReentrantLock lock = new ReentrantLock();
  private volatile boolean bypassed;

  /** The guard of the request under way, and the budgets that it names. The lock protects both. */
  private Guard guard;

  private ConnectionBudgets budgets;

  public Interceptor(Setup setup, Session session) {
    this.setup = setup;
    this.guard = setup.guards().current();

    this.session = session;
    this.database = session.state().database();
    this.budgets = new ConnectionBudgets(guard.budgets(), session);
    this.learning = setup.learningFor(database);
    this.estimator = setup.estimatorFor(session, learning, lock);
    this.catalogCheck = learning == null ? CatalogCheck.NONE : learning;
    this.listeners = setup.listenersFor(borrower, learning);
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
          Forecast forecast = ExplicitEstimates.statement(sql, values, session, estimator);
          borrower.setLastForecast(forecast);
          return forecast.estimate().orElseThrow();
        });
  }

  public List<Estimate> estimatePlans(List<String> plans) throws SQLException {
    return ExplicitEstimates.plans(plans, setup.model());
  }

  /** Makes a call that may commit or roll back work. */
  public void transact(Action action) throws SQLException {
    lock.lock();
    try {
      action.run();
    } finally {
      session.transactionMoved();
      budgets.resetIfIdle();
      lock.unlock();
    }
  }

  /** Makes a call that sends a SET. */
  public void set(String how, Action action) throws SQLException {
    lock.lock();
    try {
      action.run();
      session.state().set(how, session.isIdle());
    } finally {
      lock.unlock();
    }
  }

  /** Takes note that the application has closed the connection. */
  void close() {
    estimator.close();
  }

  <T> T locked(SqlCall<T> work) throws SQLException {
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
    if (Callbacks.inProgress()) {
      return passThrough(call);
    }
    borrower.setLastForecast(null);
    if (catalogCheck.isDue() && session.isIdle()) {
      checkCatalog(call);
    }
    if (!request.hasWork() || failsInAbortedTransaction(request)) {
      return passThrough(call);
    }
    chooseGuard(request);
    ThreadScope scope = ThreadScope.current();
    Thresholds limits = limits(call, scope);
    Listeners all = listeners(scope);
    Charge charge = chargeFor(request, scope);
    Ruling overBudget = guard.judgeUnplanned(charge);
    if (overBudget != null) {
      throw refuse(call, judged(call, Forecast.none(), overBudget, ""), all);
    }
    Need need = guard.need(limits, charge, reading(all));
    CancelLimit cancelLimit = cancelLimit(call, limits);
    if (!need.guarded()
        && !charge.applies()
        && scope == null
        && cancelLimit == null
        && isLeftOutOfSample()) {
      return passThrough(call);
    }
    JudgedRequest judged;
    try {
      Forecast forecast = estimator.forecast(request, need, call.deadline());
      borrower.setLastForecast(forecast);
      judged = judge(call, forecast, limits);
    } catch (SQLException failure) {
      throw asOwnFailure(call, failure);
    }
    return admit(call, judged, all, cancelLimit, charge);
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

  private void checkCatalog(StatementCall<?> call) throws SQLException {
    try {
      catalogCheck.run(session.probe(), call.deadline());
    } catch (SQLException failure) {
      throw asOwnFailure(call, failure);
    }
  }

  private Need.Reading reading(Listeners all) {
    Need.Reading reading = all.reading();
    return reading == Need.Reading.NOTHING && setup.reportsEstimates()
        ? Need.Reading.APPROXIMATE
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

  private @Nullable CancelLimit cancelLimit(StatementCall<?> call, Thresholds limits) {
    double millis = guard.cancelMillis(limits);
    if (millis == Thresholds.OFF) {
      return null;
    }
    CancelLimit limit = new CancelLimit(millis, session, learning != null);
    call.deadline().limitPlanning(limit);
    return limit;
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

  private JudgedRequest judge(StatementCall<?> call, Forecast forecast, Thresholds limits)
      throws SQLException {
    Ruling ruling = guard.judge(forecast, limits);
    String sessionKey = "";
    // The query for the key could take a transaction's snapshot before a script's SET or LOCK.
    boolean mayAsk =
        forecast.isSkipped()
            || call.request().queries().size() == 1
            || !forecast.parts().isEmpty()
            || session.isIdle();
    if (learning != null && mayAsk) {
      sessionKey = session.key(call.deadline());
      OptionalDouble cancelled = learning.refuseIfCancelled(call.request(), sessionKey, limits);
      if (cancelled.isPresent()) {
        ruling = guard.refuseCancelled(ruling, cancelled.getAsDouble(), limits, forecast);
      }
    }
    JudgedRequest judged = judged(call, forecast, ruling, sessionKey);
    return judged.with(guard.consult(judged, ruling));
  }

  private JudgedRequest judged(
      StatementCall<?> call, Forecast forecast, Ruling ruling, String sessionKey) {
    return new JudgedRequest(
        call.request(),
        forecast,
        ruling,
        setup.findCaller(),
        call.deadline().elapsedMillis(),
        sessionKey);
  }

  private <T> T admit(
      StatementCall<T> call,
      JudgedRequest judged,
      Listeners listeners,
      @Nullable CancelLimit cancelLimit,
      Charge charge)
      throws SQLException {
    Forecast forecast = judged.forecast();
    HeavyQueue queue = guard.queue();
    if (judged.verdict() == Verdict.REJECTED || !queue.isHeavy(forecast)) {
      return runOrRefuse(call, judged, listeners, cancelLimit, charge);
    }
    Ruling ruling;
    try {
      ruling = queue.await(forecast, judged.ruling(), database.slots(), call.deadline());
    } catch (SQLException failure) {
      throw asOwnFailure(call, failure);
    }
    try {
      return runOrRefuse(call, judged.with(ruling), listeners, cancelLimit, charge);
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
      @Nullable CancelLimit cancelLimit,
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
    RunningRequest run = new RunningRequest(database, judged, observers, cancelLimit);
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
    // Rewritten batches and RETURNING give no count, so the planner's figure stands for it.
    database.rowsChanged(Math.max(run.rows(), judged.forecast().plannedChanges()));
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
    session.ran(request, succeeded);
    budgets.ran(request);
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
