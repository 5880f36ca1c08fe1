package dev.plancast.internal.guard.trial;

import dev.plancast.Estimate;
import dev.plancast.internal.guard.Guard;
import dev.plancast.internal.guard.Ruling;
import dev.plancast.internal.guard.SqlFingerprint;
import dev.plancast.internal.option.Thresholds;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.session.SqlCall;
import java.sql.SQLException;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * Judges one call by its earlier runs and, under {@code plancast.trial}, by its interval. It must
 * be closed once the call has returned. For one thread.
 */
public final class Admission implements AutoCloseable {

  /** What another thread's trial may need beyond the limit: to be cancelled, and undone. */
  private static final double GRACE_MILLIS = 1_000;

  private final RunHistory history;
  private final Session session;
  private final Guard guard;
  private final LimitedCall call;
  private final double trialMillis;
  private final @Nullable LimitedRun run;
  private final boolean tried;
  private boolean announced;
  private @Nullable TimeShare payer;

  public Admission(RunHistory history, Session session, Guard guard, LimitedCall call)
      throws SQLException {
    this.history = history;
    this.session = session;
    this.guard = guard;
    this.call = call;
    this.trialMillis = call.trialMillis();
    this.run = guard.isDryRun() ? null : new LimitedRun(history, session, guard, call);
    this.tried = run != null && run.isTrial();
  }

  /** Returns what must make each of the call's waits for the server, unless this is a dry run. */
  public @Nullable LimitedRun run() {
    return run;
  }

  /**
   * Returns the verdict. It may first wait for another thread's trial of the same values.
   *
   * @param isByKey tells whether the call reaches one row by its key
   */
  public Ruling judge(Ruling earlier, SqlCall<Boolean> isByKey) throws SQLException {
    boolean mayHaveStopped = history.mayHaveStopped(call.request());
    if (earlier.isRefusal() || (!mayHaveStopped && trialMillis == Thresholds.OFF)) {
      return earlier;
    }
    long values = run == null ? call.values() : run.values();
    if (tried && !history.hasOutcome(values, trialMillis)) {
      takeTurn(values);
    }
    double stoppedAt =
        call.remembersCancels() || guard.trialMillis(call.limits()) < Thresholds.OFF
            ? history.stoppedAt(values)
            : Double.NaN;
    if (stoppedAt >= Math.min(call.limits().rejectMillis(), call.limits().cancelMillis())
        && !isExcused(isByKey)) {
      return isDueAgain(values)
          ? earlier
          : guard.refuseStopped(earlier, stoppedAt, call.limits(), call.estimate());
    }
    Estimate estimate = trialMillis == Thresholds.OFF ? null : call.estimate().orElse(null);
    return estimate == null || estimate.millisLow() < trialMillis || mayDisprove(values, estimate)
        ? earlier
        : guard.refuseInterval(earlier, estimate, trialMillis);
  }

  @Override
  public void close() {
    if (payer != null && run != null && !run.wasStoppedAtWork()) {
      history.refund(payer);
    }
    if (announced && run != null) {
      history.end(run.values());
    }
  }

  /**
   * A row by its key can only have been waiting, unless a trial has met a function that may do
   * anything.
   */
  private boolean isExcused(SqlCall<Boolean> isByKey) throws SQLException {
    return !(tried && session.state().callsOpaqueFunction(call.request())) && isByKey.run();
  }

  private boolean isDueAgain(long values) {
    if (!tried) {
      return history.takeRetry(values, System.nanoTime());
    }
    payer = history.takeRepeatedTrial(values, trialMillis, System.nanoTime());
    return payer != null;
  }

  /**
   * Tells whether to run what is estimated over the limit: because a run has shown better, or to
   * find out.
   */
  private boolean mayDisprove(long values, Estimate estimate) {
    if (trialMillis == 0) {
      return false;
    }
    String fingerprint = SqlFingerprint.of(call.request()).id();
    if (history.isCleared(values, fingerprint, estimate.millisLow(), trialMillis)) {
      return true;
    }
    boolean stoppable =
        tried
            || (run != null && call.isOnlyQueries() && call.limits().cancelMillis() < trialMillis);
    payer =
        stoppable
            ? history.takeFirstTrial(values, fingerprint, trialMillis, System.nanoTime())
            : null;
    return payer != null;
  }

  /** Of many threads that send new values together, one tries them and the others learn from it. */
  private void takeTurn(long values) throws SQLException {
    CountDownLatch other = history.begin(values);
    announced = other == null;
    if (other != null && run != null && !run.mayBlockItsLikes()) {
      call.deadline().await(other, trialMillis + GRACE_MILLIS);
    }
  }
}
