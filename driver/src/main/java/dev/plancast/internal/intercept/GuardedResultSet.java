package dev.plancast.internal.intercept;

import dev.plancast.internal.observe.RunningRequest;
import dev.plancast.internal.session.SqlCall;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** A result that counts its rows, and leads back to the guarded statement. For one thread. */
public final class GuardedResultSet extends ForwardingResultSet {

  private final boolean forwardOnly;
  private @Nullable Statement statement;
  private @Nullable RunningRequest run;

  /** The row before which a cursor next goes to the server. Timing every row would cost more. */
  private long nextFetch;

  /** Wraps a result that pgjdbc made for itself, as for metadata, an array or a cursor. */
  GuardedResultSet(ResultSet delegate, GuardedConnection connection) {
    super(delegate, connection);
    this.forwardOnly = false;
  }

  GuardedResultSet(
      ResultSet delegate,
      Statement statement,
      GuardedConnection connection,
      @Nullable RunningRequest run)
      throws SQLException {
    super(delegate, connection);
    boolean counted = run != null && !delegate.isClosed();
    this.statement = statement;
    this.run = counted ? run : null;
    this.forwardOnly = counted && delegate.getType() == TYPE_FORWARD_ONLY;
    this.nextFetch = counted ? delegate.getFetchSize() : 0;
  }

  @Override
  public boolean next() throws SQLException {
    RunningRequest counting = run;
    if (counting == null) {
      return delegate.next();
    }
    boolean found = isAtEndOfBlock(counting) ? fetch(counting, delegate::next) : step(counting);
    if (found) {
      counting.addRows(1);
    } else if (forwardOnly) {
      counting.exhausted();
    } else {
      counting.end(false);
    }
    return found;
  }

  /** On the last row of a block, pgjdbc fetches the next block to answer this. */
  @Override
  public boolean isLast() throws SQLException {
    RunningRequest counting = run;
    return (counting != null && isAtEndOfBlock(counting))
        ? fetch(counting, delegate::isLast)
        : delegate.isLast();
  }

  @Override
  public void close() throws SQLException {
    if (run != null) {
      run.end(false);
    }
    delegate.close();
  }

  @Override
  public @Nullable Statement getStatement() throws SQLException {
    Statement real = delegate.getStatement();
    if (statement == null && real != null) {
      statement = connection.wrap(real);
    }
    return statement;
  }

  private boolean isAtEndOfBlock(RunningRequest counting) {
    return nextFetch > 0 && counting.rows() == nextFetch;
  }

  private boolean fetch(RunningRequest counting, SqlCall<Boolean> move) throws SQLException {
    boolean found = connection.interceptor().fetch(counting, move);
    nextFetch += delegate.getFetchSize();
    return found;
  }

  private boolean step(RunningRequest counting) throws SQLException {
    try {
      return delegate.next();
    } catch (SQLException e) {
      counting.fail(e);
      throw e;
    }
  }
}
