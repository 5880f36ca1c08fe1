package dev.plancast.internal.observe;

import dev.plancast.internal.guard.Ruling;
import dev.plancast.internal.guard.trial.LimitedRun;
import dev.plancast.internal.session.LockWait;
import dev.plancast.internal.session.Session;
import dev.plancast.internal.session.SqlCall;
import dev.plancast.internal.session.WaitWatch;
import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Measures a request from its start until its result has been read, and reports it once. One thread
 * feeds it, and any may end it.
 */
public final class RunningRequest {

  private final Session session;
  private final JudgedRequest execution;
  private final Listeners listeners;
  private final @Nullable LimitedRun limited;
  private final AtomicBoolean ended = new AtomicBoolean();
  private long nanos;
  private long rows;
  private int trips;
  private @Nullable WaitWatch watch;
  private LockWait waited = LockWait.UNKNOWN;
  private boolean streamed;

  public RunningRequest(
      Session session, JudgedRequest execution, Listeners listeners, @Nullable LimitedRun limited) {
    this.session = session;
    this.execution = execution;
    this.listeners = listeners;
    this.limited = limited;
  }

  /**
   * Has the server asked, after so many milliseconds of the next call, whether it is working or
   * waiting.
   */
  public void lookAfter(double millis) {
    watch = new WaitWatch(session, execution.sql(), millis);
  }

  /** Makes a call that waits for the server, and counts its time. */
  public <T> T waitFor(SqlCall<T> work) throws SQLException {
    long start = System.nanoTime();
    try {
      return limited == null ? work.run() : limited.waitFor(nanos, work);
    } finally {
      nanos += System.nanoTime() - start;
      trips++;
      waited = watch == null ? waited : watch.end();
      watch = null;
    }
  }

  /** Takes note that the server may be working only as far as the rows are read. */
  public void mayStream() {
    streamed = true;
  }

  public void addRows(long count) {
    rows += count;
  }

  public boolean hasEnded() {
    return ended.get();
  }

  public long rows() {
    return rows;
  }

  /** Ends the run after the last row of a result, which is the whole only for one statement. */
  public void exhausted() {
    int maxRows = execution.request().maxRows();
    end(execution.statements() == 1 && (maxRows == 0 || rows < maxRows));
  }

  /** Ends the run, unless it has ended. */
  public void end(boolean complete) {
    report(complete, Optional.empty());
  }

  public void fail(SQLException failure) {
    report(false, Optional.of(failure));
  }

  private void report(boolean complete, Optional<SQLException> failure) {
    if (!ended.get() && ended.compareAndSet(false, true)) {
      execution.forecast().ran(nanos / 1e6, rows);
      boolean cutShort = streamed || execution.request().maxRows() > 0 || failure.isPresent();
      boolean finished = complete || !cutShort;
      Ruling refusal = limited == null ? null : limited.refusal();
      JudgedRequest judged = refusal == null ? execution : execution.with(refusal);
      if (refusal != null) {
        listeners.onStop(session.state().database(), judged, execution.verdict());
      }
      listeners.onOutcome(
          session.state().database(),
          judged,
          new MeasuredOutcome(
              nanos / 1e6,
              rows,
              complete,
              failure,
              finished,
              Math.max(1, trips),
              waited,
              session.state().isPooled()));
    }
  }
}
