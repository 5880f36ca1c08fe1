package dev.plancast.internal.intercept;

import dev.plancast.internal.observe.RunningRequest;
import dev.plancast.internal.session.Deadline;
import dev.plancast.internal.session.SqlCall;
import dev.plancast.internal.statement.Entry;
import dev.plancast.internal.statement.Request;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that is estimated and judged at each execute. Any thread may cancel or close it. */
public class GuardedStatement extends ForwardingStatement {

  final GuardedConnection connection;

  private List<Entry> batch = new ArrayList<>(0);
  private boolean escapes = true;
  private int maxRows;
  private volatile @Nullable Deadline deadline;
  private @Nullable RunningRequest run;
  private @Nullable GuardedResultSet result;
  private @Nullable GuardedResultSet keys;

  GuardedStatement(Statement delegate, GuardedConnection connection) {
    super(delegate);
    this.connection = connection;
  }

  @Override
  <T> T intercept(@Nullable String sql, SqlCall<T> work) throws SQLException {
    return sql == null ? work.run() : intercept(List.of(entry(sql)), false, work);
  }

  @Override
  public void addBatch(String sql) throws SQLException {
    delegate.addBatch(sql);
    addToBatch(entry(sql));
  }

  @Override
  public void clearBatch() throws SQLException {
    delegate.clearBatch();
    batch = new ArrayList<>();
  }

  @Override
  public int[] executeBatch() throws SQLException {
    return intercept(takeBatch(), true, delegate::executeBatch);
  }

  @Override
  public long[] executeLargeBatch() throws SQLException {
    return intercept(takeBatch(), true, delegate::executeLargeBatch);
  }

  @Override
  public void setEscapeProcessing(boolean enable) throws SQLException {
    delegate.setEscapeProcessing(enable);
    escapes = enable;
  }

  @Override
  public void setMaxRows(int max) throws SQLException {
    delegate.setMaxRows(max);
    maxRows = max;
  }

  @Override
  public void cancel() throws SQLException {
    cancelPlanning();
    delegate.cancel();
  }

  @Override
  public void close() throws SQLException {
    try {
      cancelPlanning();
      endRun();
    } finally {
      delegate.close();
    }
  }

  @Override
  public Connection getConnection() {
    return connection;
  }

  @Override
  public @Nullable ResultSet getResultSet() throws SQLException {
    ResultSet real = delegate.getResultSet();
    return real == null ? null : wrap(real);
  }

  @Override
  public ResultSet getGeneratedKeys() throws SQLException {
    ResultSet real = delegate.getGeneratedKeys();
    GuardedResultSet known = keys;
    if (known == null || !known.delegate.equals(real)) {
      known = new GuardedResultSet(real, this, connection, null);
      keys = known;
    }
    return known;
  }

  /** Gives the same wrapper for the same result. The first of an execution has its rows counted. */
  @Override
  final ResultSet wrap(ResultSet real) throws SQLException {
    GuardedResultSet known = result;
    if (known == null || !known.delegate.equals(real)) {
      known = new GuardedResultSet(real, this, connection, known == null ? run : null);
      result = known;
    }
    return known;
  }

  final <T> T intercept(List<Entry> entries, boolean isBatch, SqlCall<T> work) throws SQLException {
    endRun();
    if (!isRunnable(entries)) {
      return work.run();
    }
    Deadline own = new Deadline(delegate);
    deadline = own;
    try {
      Request request = Request.of(entries, maxRows, runsServerPrepared(entries));
      int batchSize = isBatch ? entries.size() : 0;
      return connection
          .interceptor()
          .execute(new StatementCall<>(this, request, own, batchSize, work));
    } finally {
      deadline = null;
    }
  }

  final void addToBatch(Entry entry) {
    batch.add(entry);
  }

  /** Keeps the run going while its result is read. */
  final void follow(RunningRequest reading) {
    run = reading;
  }

  /** pgjdbc prepares a batch on the server at once, whatever its count of executions. */
  private boolean runsServerPrepared(List<Entry> entries) {
    return !entries.get(0).parameters().isEmpty()
        && (isUseServerPrepare() || (entries.size() > 1 && getPrepareThreshold() != 0));
  }

  /** A call that can't run goes straight to pgjdbc, which throws its own error. */
  private boolean isRunnable(List<Entry> entries) throws SQLException {
    for (Entry entry : entries) {
      if (!entry.isComplete()) {
        return false;
      }
    }
    return !entries.isEmpty() && !connection.isClosed() && !delegate.isClosed();
  }

  private Entry entry(String sql) {
    return new Entry(connection.interceptor().session().read(sql, false, escapes), List.of());
  }

  private List<Entry> takeBatch() {
    List<Entry> entries = batch;
    batch = new ArrayList<>();
    return entries;
  }

  private void cancelPlanning() throws SQLException {
    Deadline current = deadline;
    if (current != null) {
      current.cancel();
    }
  }

  private void endRun() {
    RunningRequest ending = run;
    run = null;
    result = null;
    keys = null;
    if (ending != null) {
      ending.end(false);
    }
  }
}
