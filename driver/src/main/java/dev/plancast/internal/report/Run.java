package dev.plancast.internal.report;

import dev.plancast.internal.session.Database;
import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Measures a request from its start until its result has been read, and reports it once. One thread
 * feeds it, and any may end it.
 */
public final class Run {

  private final Database database;
  private final Judged execution;
  private final Audience audience;
  private final AtomicBoolean ended = new AtomicBoolean();
  private long nanos;
  private long rows;
  private int trips;
  private boolean streamed;

  public Run(Database database, Judged execution, Audience audience) {
    this.database = database;
    this.execution = execution;
    this.audience = audience;
  }

  /** Counts the time from this reading of {@link System#nanoTime} as spent on the server. */
  public void waitedSince(long start) {
    nanos += System.nanoTime() - start;
    trips++;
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
      boolean cutShort = streamed || execution.request().maxRows() > 0 || failure.isPresent();
      boolean finished = complete || !cutShort;
      audience.ended(
          database,
          execution,
          new Measured(nanos / 1e6, rows, complete, failure, finished, Math.max(1, trips)));
    }
  }
}
