package dev.plancast.internal.guard.trial;

import dev.plancast.internal.guard.Guard;
import dev.plancast.internal.guard.Ruling;
import dev.plancast.internal.guard.SqlFingerprint;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.option.Limit;
import dev.plancast.internal.option.Thresholds;
import dev.plancast.internal.session.CancelLimit;
import dev.plancast.internal.session.CancelledException;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.session.SqlCall;
import dev.plancast.internal.session.Undo;
import dev.plancast.internal.statement.Request;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * Runs one call under the lower of its limits on real time, and remembers how that went. A cursor's
 * fetches come here too. For the thread that holds the connection's lock.
 */
public final class LimitedRun {

  private final RunHistory history;
  private final Session session;
  private final Guard guard;
  private final LimitedCall call;
  private final double trialMillis;
  private final double cancelMillis;

  /** The way to undo the first wait for the server, if the call is a trial. */
  private final @Nullable Undo firstUndo;

  private @Nullable Long values;
  private boolean stoppedAtWork;
  private @Nullable Ruling refusal;

  LimitedRun(RunHistory history, Session session, Guard guard, LimitedCall call)
      throws SQLException {
    this.history = history;
    this.session = session;
    this.guard = guard;
    this.call = call;
    this.trialMillis = call.trialMillis();
    this.cancelMillis = call.limits().cancelMillis();
    boolean wanted =
        trialMillis < Thresholds.OFF && trialMillis <= cancelMillis && call.isOnlyQueries();
    this.firstUndo = wanted ? undoIfPossible() : null;
  }

  /**
   * Waits for the server, for as long as the limit leaves.
   *
   * @param spentNanos what the call has waited already, as a cursor has for earlier rows
   */
  public <T> T waitFor(long spentNanos, SqlCall<T> work) throws SQLException {
    boolean first = spentNanos == 0;
    // A write is done by the time that its first rows come, and no later rollback would undo it.
    Undo undo =
        first ? firstUndo : isTrial() && !call.request().mayWrite() ? Undo.ofFetch(session) : null;
    long start = System.nanoTime();
    try {
      T result =
          undo != null
              ? tryOut(undo, spentNanos, work)
              : cancelMillis == Thresholds.OFF
                  ? work.run()
                  : limit(Limit.CANCEL_MILLIS).apply(spentNanos, work);
      if (first) {
        finished((System.nanoTime() - start) / 1e6);
      }
      return result;
    } catch (SQLException e) {
      CancelledException cancelled = CancelledException.in(e);
      if (cancelled == null) {
        throw e;
      }
      remember(cancelled, undo != null);
      // A repeated cancel can hit pgjdbc's own rollback, and a failed transaction is no refusal.
      if (undo == null || session.hasFailed()) {
        throw e;
      }
      refusal = Guard.stopped(cancelled, call.estimate());
      throw guard.exception(call.request(), refusal, call.estimate());
    }
  }

  /** Returns the verdict of a trial that was stopped. */
  public @Nullable Ruling refusal() {
    return refusal;
  }

  boolean isTrial() {
    return firstUndo != null;
  }

  boolean wasStoppedAtWork() {
    return stoppedAtWork;
  }

  long values() {
    if (values == null) {
      values = call.values();
    }
    return values;
  }

  /**
   * Tells whether this transaction may hold a row that another's trial of the same call is waiting
   * for.
   */
  boolean mayBlockItsLikes() throws SQLException {
    return firstUndo != null
        && !session.isIdle()
        && call.request().mayWrite()
        && firstUndo.transactionHasWritten();
  }

  private @Nullable Undo undoIfPossible() throws SQLException {
    Undo undo = Undo.ofExecute(session, call.request());
    if (undo == null) {
      Log.fault(
          "Under autocommit, a batch or a script that writes isn't tried, where its parts can't be undone together",
          null);
      return null;
    }
    boolean doubtful =
        call.estimate().map(estimate -> estimate.millisHigh() >= trialMillis).orElse(true);
    if (undo.usesSavepoint() && !subtransactions().hasRoom(session, call.request(), doubtful)) {
      if (doubtful) {
        Log.fault(
            "A transaction has had "
                + Subtransactions.MOST
                + " trials that wrote, so its further writes aren't tried",
            null);
      }
      return null;
    }
    return undo;
  }

  private <T> T tryOut(Undo undo, long spentNanos, SqlCall<T> work) throws SQLException {
    CancelLimit limit = limit(Limit.REJECT_MILLIS);
    SqlCall<T> counted =
        () -> {
          T result =
              undo.outlastsSuccess()
                  ? limit.applyUndoably(spentNanos, work)
                  : limit.apply(spentNanos, work);
          if (undo.usesSavepoint() && spentNanos == 0) {
            subtransactions().count(call.request(), undo::savepointHasWritten);
          }
          return result;
        };
    return undo.around(counted, call.statement(), call.deadline());
  }

  private CancelLimit limit(Limit which) {
    boolean learns = which == Limit.REJECT_MILLIS || call.remembersCancels();
    return new CancelLimit(
        which,
        call.limits().get(which),
        session,
        call.statement(),
        call.deadline(),
        learns ? call.request().first().script().sql() : null);
  }

  private void finished(double millis) {
    if (isTrial() || history.mayHaveStopped(call.request())) {
      history.finished(values(), millis);
    }
    if (isTrial()
        && !history.trustsBound(call.request())
        && !session.state().callsOpaqueFunction(call.request())) {
      history.boreOut(call.request(), System.nanoTime());
    }
    if (millis < trialMillis && trialMillis < Thresholds.OFF) {
      call.estimate()
          .filter(estimate -> estimate.millisLow() >= trialMillis)
          .ifPresent(
              estimate ->
                  history.disproved(SqlFingerprint.of(call.request()).id(), estimate.millisLow()));
    }
  }

  private void remember(CancelledException cancelled, boolean tried) {
    Request request = call.request();
    stoppedAtWork = cancelled.wasWorking(request, session.state().isPooled());
    if (stoppedAtWork
        && call.settings().isPresent()
        && (tried || (call.remembersCancels() && !request.isBatch()))) {
      history.stopped(request, values(), cancelled.limitMillis(), System.nanoTime());
    }
  }

  private Subtransactions subtransactions() {
    return session.state().owned(Subtransactions.class, Subtransactions::new);
  }
}
