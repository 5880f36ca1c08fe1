package dev.plancast.internal.session;

import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.statement.Dialect;
import dev.plancast.internal.statement.Effect;
import dev.plancast.internal.statement.Request;
import dev.plancast.internal.statement.Script;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.QueryExecutor;
import org.postgresql.core.TransactionState;
import org.postgresql.core.v3.QueryExecutorImpl;
import org.postgresql.jdbc.PreferQueryMode;

/** The server's side of one physical connection. For one thread at a time. */
public final class Session {

  private static final PgjdbcField COPY_IN_PROGRESS =
      new PgjdbcField(
          QueryExecutorImpl.class,
          "lockedFor",
          "With this pgjdbc, an estimate that is read during a COPY waits for its end");

  private final Connection logical;
  private final BaseConnection connection;
  private final SessionState state;
  private final Probe probe;
  private final SessionFollower follower;

  private final SqlCall<Connection> source;

  /**
   * Makes a session.
   *
   * @param logical the connection as it was handed to plancast, which may be a pool's proxy
   * @param source opens or borrows a connection as that one was
   */
  public Session(
      Connection logical,
      BaseConnection connection,
      SessionState state,
      SqlCall<Connection> source) {
    this.logical = logical;
    this.connection = connection;
    this.state = state;
    this.source = source;
    this.probe = new Probe(connection, state.server());
    this.follower = new SessionFollower(this);
  }

  public BaseConnection connection() {
    return connection;
  }

  public SessionState state() {
    return state;
  }

  public Probe probe() {
    return probe;
  }

  /** Returns what opens or borrows a connection as this one was. */
  public SqlCall<Connection> source() {
    return source;
  }

  /** Returns another connection to the same address, which the caller closes. */
  Connection openAnother() throws SQLException {
    Connection another = source.run();
    if (another.isWrapperFor(BaseConnection.class)) {
      BaseConnection physical = another.unwrap(BaseConnection.class);
      if (physical.equals(connection)) {
        // Closing it would close the application's.
        throw new SQLException("The data source has just one connection");
      } else if (address(physical).equals(address(connection))) {
        return another;
      }
    }
    another.close();
    throw new SQLException("The data source routes to another database");
  }

  /** Returns {@code host:port/database}. */
  static String address(BaseConnection connection) {
    QueryExecutor executor = connection.getQueryExecutor();
    return executor.getHostSpec() + "/" + executor.getDatabase();
  }

  /** Reads a text as this session would. */
  public Script read(String sql, boolean placeholders, boolean escapes) {
    return Script.of(
        sql, new Dialect(placeholders, escapes, connection.getStandardConformingStrings()));
  }

  /** Returns with whom a request shares what is remembered. After a CALL, that takes a query. */
  public PlanScope scope(Request request, Deadline deadline) throws SQLException {
    return state.scope(request, probe, deadline);
  }

  /** Unlike the autocommit flag, this knows of a transaction that a plain BEGIN opened. */
  public boolean isIdle() {
    return connection.getTransactionState() == TransactionState.IDLE;
  }

  public boolean hasFailed() {
    return connection.getTransactionState() == TransactionState.FAILED;
  }

  /** During a COPY, pgjdbc makes any other statement wait for its end, even on the same thread. */
  public boolean isCopying() {
    return COPY_IN_PROGRESS.of(connection) != null;
  }

  /** Tells whether the server stops at a statement's {@code maxRows}, and not just the client. */
  public boolean stopsAtMaxRows() {
    return connection.getPreferQueryMode().compareTo(PreferQueryMode.EXTENDED) >= 0;
  }

  /** Tells whether a prepared statement's values reach the server apart from its text. */
  public boolean bindsOnServer() {
    return connection.getPreferQueryMode() != PreferQueryMode.SIMPLE;
  }

  /** Tells whether planning a later statement before this one runs could mislead or do harm. */
  public boolean mustRunFirst(Effect effect, boolean followsWork) {
    return switch (effect) {
      case NONE -> false;
      case PRECEDES_SNAPSHOT -> !isIdle();
      // A later part that timed out while it was planned would take uncommitted work with it.
      case TRANSACTION_END -> followsWork || !isIdle();
      case TRANSACTION_MODE, SETTING, SESSION, SCHEMA -> true;
    };
  }

  /**
   * Aborts the transaction, as a statement that failed on the server would have. The failing query
   * goes through the pool and pgjdbc, so that pgjdbc begins the transaction or restores its own
   * savepoint, and the pool sees that it needs a rollback.
   */
  public void failTransaction() {
    try (Statement statement = logical.createStatement()) {
      if (!connection.getAutoCommit() || !isIdle()) {
        statement.execute("SELECT 'plancast: a statement was stopped before it ran'::int");
      }
    } catch (SQLException expected) {
      Log.DRIVER.log(Level.TRACE, "The transaction has failed, as intended");
    }
  }

  /** Returns what must hear of all that the application does on this session. */
  public SessionFollower follower() {
    return follower;
  }
}
