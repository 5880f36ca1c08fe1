package dev.plancast.internal.intercept;

import dev.plancast.EstimateWarning;
import dev.plancast.QueryRejectedException;
import dev.plancast.internal.observe.RunningRequest;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.SqlCall;
import dev.plancast.internal.statement.Request;
import java.sql.BatchUpdateException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import org.postgresql.jdbc.PgStatement;

/**
 * One call of an execute method on a pgjdbc statement.
 *
 * @param batchSize 0 unless the call executes a batch
 * @param work the call as the application made it
 */
record StatementCall<T>(
    GuardedStatement statement,
    Request request,
    Deadline deadline,
    int batchSize,
    SqlCall<T> work) {

  /** Leaves the statement as a failed execution would, and returns the exception to throw. */
  SQLException abandon(SQLException reason) {
    try {
      discardEarlierResults();
    } catch (SQLException e) {
      reason.addSuppressed(e);
    }
    return batchSize == 0 || reason instanceof QueryRejectedException
        ? reason
        : failedBatch(reason);
  }

  void warn(EstimateWarning warning) throws SQLException {
    if (!statement.delegate.isClosed()) {
      statement.delegate.unwrap(PgStatement.class).addWarning(warning);
    }
  }

  /** Ends the run with the result's counts, or has it ended once the result has been read. */
  void follow(T result, RunningRequest run) throws SQLException {
    if (result instanceof ResultSet || result.equals(true)) {
      if (statement.delegate.getFetchSize() > 0) {
        run.mayStream();
      }
      statement.follow(run);
    } else if (result instanceof int[] counts) {
      run.end(count(run, Arrays.stream(counts).asLongStream().toArray()));
    } else if (result instanceof long[] counts) {
      run.end(count(run, counts));
    } else {
      long changed = result instanceof Number count ? count.longValue() : updateCount();
      run.end(count(run, changed) && request.queries().size() == 1);
    }
  }

  /** The statement has succeeded, so a close on another thread must not make it throw. */
  private long updateCount() {
    try {
      return statement.delegate.getLargeUpdateCount();
    } catch (SQLException closed) {
      return -1;
    }
  }

  /** Adds the counts that are known, and tells whether all were. */
  private static boolean count(RunningRequest run, long... counts) {
    boolean known = true;
    for (long count : counts) {
      run.addRows(Math.max(count, 0));
      known &= count >= 0;
    }
    return known;
  }

  private void discardEarlierResults() throws SQLException {
    Statement real = statement.delegate;
    if (real.isClosed()) {
      return;
    }
    if (batchSize > 0) {
      real.clearBatch();
    }
    real.clearWarnings();
    // Closing the result would close such a statement too.
    int earlier =
        real.isCloseOnCompletion() ? Statement.KEEP_CURRENT_RESULT : Statement.CLOSE_ALL_RESULTS;
    boolean more = true;
    while (more) {
      more = real.getMoreResults(earlier) || real.getUpdateCount() != -1;
    }
  }

  private SQLException failedBatch(SQLException reason) {
    int[] counts = new int[batchSize];
    Arrays.fill(counts, Statement.EXECUTE_FAILED);
    SQLException failure =
        new BatchUpdateException(
            "The batch was aborted before its first entry: " + reason.getMessage(),
            reason.getSQLState(),
            0,
            counts,
            reason);
    failure.setNextException(reason);
    return failure;
  }
}
