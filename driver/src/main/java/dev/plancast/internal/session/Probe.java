package dev.plancast.internal.session;

import dev.plancast.internal.request.Parameter;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.BaseStatement;
import org.postgresql.core.QueryExecutor;
import org.postgresql.core.TransactionState;
import org.postgresql.jdbc.PgConnection;

/**
 * Asks the server questions on the application's own connection, and leaves no trace there: no
 * transaction, lock, notice or prepared statement. For one thread at a time.
 */
public final class Probe {

  /** A cancel, a lock timeout, a deadlock or a shutdown, which the statement would have met too. */
  private static final Set<String> INTERRUPTIONS =
      Set.of("57014", "55P03", "40P01", "57P01", "57P02", "57P03", "57P04", "57P05");

  private static final int FLAGS = QueryExecutor.QUERY_SUPPRESS_BEGIN | QueryExecutor.QUERY_ONESHOT;

  private final BaseConnection connection;

  Probe(BaseConnection connection) {
    this.connection = connection;
  }

  /**
   * Runs queries in one round trip, and returns the first column of all their rows.
   *
   * @throws NotEstimableException if the server or pgjdbc objects to the question
   * @throws SQLException if it was cancelled, timed out on a lock or lost the connection
   */
  public List<String> ask(String sql, List<Parameter> values, Deadline deadline)
      throws SQLException, NotEstimableException {
    ProbeTransaction transaction =
        connection.getTransactionState() == TransactionState.IDLE
            ? ProbeTransaction.OWN
            : ProbeTransaction.SAVEPOINT;
    try {
      return describesFirst()
          ? askStepByStep(transaction, prepare(sql, values), deadline)
          : askAtOnce(transaction, prepare(transaction.around(sql), values), deadline);
    } catch (SQLException e) {
      String state = String.valueOf(e.getSQLState());
      if (INTERRUPTIONS.contains(state) || connection.isClosed()) {
        throw e;
      }
      throw new NotEstimableException("planning it failed with state " + state, e);
    } catch (RuntimeException e) {
      throw new NotEstimableException("its values couldn't be bound a second time", e);
    }
  }

  /**
   * The statement is never closed. It holds nothing on the server, and closing would put its text
   * into pgjdbc's cache, in the place of one of the application's.
   */
  private PreparedStatement prepare(String sql, List<Parameter> values) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql);
    statement.setFetchSize(0);
    for (int i = 0; i < values.size(); i++) {
      values.get(i).bind(statement, i + 1);
    }
    return statement;
  }

  private List<String> askAtOnce(
      ProbeTransaction transaction, PreparedStatement wrapped, Deadline deadline)
      throws SQLException {
    try {
      return deadline.cover(wrapped, () -> answers(wrapped));
    } catch (SQLException | RuntimeException e) {
      if (connection.getTransactionState() != transaction.stateOutside()) {
        escape(transaction, e);
      }
      throw e;
    }
  }

  private List<String> askStepByStep(
      ProbeTransaction transaction, PreparedStatement bare, Deadline deadline) throws SQLException {
    try {
      send(transaction.entry());
      List<String> answers = deadline.cover(bare, () -> answers(bare));
      send(transaction.exit());
      return answers;
    } catch (SQLException | RuntimeException e) {
      escape(transaction, e);
      throw e;
    }
  }

  /** In this mode pgjdbc has every part parsed before any runs, so before the savepoint is made. */
  private boolean describesFirst() {
    return connection.getPrepareThreshold() < 0
        || (connection instanceof PgConnection pg && pg.getForceBinary())
        || Boolean.getBoolean("org.postgresql.forceBinary");
  }

  private void escape(ProbeTransaction transaction, Exception failure) {
    try {
      send(transaction.escape());
    } catch (SQLException e) {
      failure.addSuppressed(e);
    }
  }

  private void send(List<String> steps) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (String step : steps) {
        ((BaseStatement) statement).executeWithFlags(step, FLAGS);
      }
    }
  }

  private List<String> answers(PreparedStatement statement) throws SQLException {
    List<String> answers = new ArrayList<>();
    boolean rows =
        MaxResultBuffer.lifted(
            connection, () -> ((BaseStatement) statement).executeWithFlags(FLAGS));
    while (rows || statement.getUpdateCount() != -1) {
      if (rows) {
        ResultSet result = statement.getResultSet();
        while (result.next()) {
          answers.add(result.getString(1));
        }
      }
      rows = statement.getMoreResults();
    }
    return answers;
  }
}
