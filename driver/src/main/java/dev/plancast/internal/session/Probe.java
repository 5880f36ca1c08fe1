package dev.plancast.internal.session;

import dev.plancast.internal.function.TimeZones;
import dev.plancast.internal.statement.Parameter;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.BaseStatement;
import org.postgresql.core.NativeQuery;
import org.postgresql.core.Parser;
import org.postgresql.core.QueryExecutor;
import org.postgresql.core.TransactionState;
import org.postgresql.jdbc.AutoSave;
import org.postgresql.jdbc.PgConnection;
import org.postgresql.jdbc.PreferQueryMode;

/**
 * Sends plancast's own queries on the application's connection, and leaves no trace there: no
 * transaction, lock, notice or prepared statement. For one thread at a time.
 */
public final class Probe {

  /** A cancel, a lock timeout, a deadlock or a shutdown, which the statement would have met too. */
  private static final Set<String> INTERRUPTIONS =
      Set.of("57014", "55P03", "40P01", "57P01", "57P02", "57P03", "57P04", "57P05");

  /**
   * A catalog query may take far longer than the statement that waits for it, and must not fail it.
   */
  private static final String LIFT_STATEMENT_TIMEOUT =
      "SELECT WHERE pg_catalog.set_config('statement_timeout', '0', true) IS NULL;";

  private static final int FLAGS = QueryExecutor.QUERY_SUPPRESS_BEGIN | QueryExecutor.QUERY_ONESHOT;

  private final BaseConnection connection;

  private final ServerTraits server;

  Probe(BaseConnection connection, ServerTraits server) {
    this.connection = connection;
    this.server = server;
  }

  /**
   * Runs queries of the system catalogs in one round trip, and returns the first column of all
   * their rows.
   *
   * @throws NotEstimableException if the server or pgjdbc rejects a query
   * @throws SQLException if it was cancelled, timed out on a lock or lost the connection
   */
  public List<String> askCatalog(String sql, List<Parameter> values, Deadline deadline)
      throws SQLException, NotEstimableException {
    return ask(LIFT_STATEMENT_TIMEOUT + sql, values, deadline);
  }

  /**
   * Runs EXPLAINs in one round trip, and returns their plans in order.
   *
   * @param values those of all the statements' placeholders
   */
  public List<String> explain(List<String> explains, List<Parameter> values, Deadline deadline)
      throws SQLException, NotEstimableException {
    if (!values.isEmpty() || !server.recordsEachExplainText()) {
      return ask(String.join(";", explains), values, deadline);
    }
    List<@Nullable String> texts = new ArrayList<>(explains.size());
    for (String explain : explains) {
      texts.add(attempt(() -> toNative(explain)).nativeSql);
    }
    return run(PlpgsqlBlock.EXPLAIN_EACH, texts, deadline);
  }

  /** Runs a block in one round trip, and returns its output. */
  public List<String> run(PlpgsqlBlock block, List<@Nullable String> input, Deadline deadline)
      throws SQLException, NotEstimableException {
    return ask(block.sql(), List.of(Parameter.of(input.toArray(new String[0]))), deadline);
  }

  /** Returns one statement as pgjdbc sends it, with {@code $1} for its first placeholder. */
  public NativeQuery toNative(String sql) throws SQLException {
    return Parser.parseJdbcSql(
            sql, connection.getStandardConformingStrings(), true, false, false, false)
        .get(0);
  }

  /** Runs a query that has no effect to undo, and so needs no transaction of its own. */
  List<String> askWithoutTransaction(String sql, Deadline deadline)
      throws SQLException, NotEstimableException {
    return connection.getTransactionState() == TransactionState.IDLE
        ? attempt(() -> answers(prepare(sql, List.of()), deadline))
        : ask(sql, List.of(), deadline);
  }

  private List<String> ask(String sql, List<Parameter> values, Deadline deadline)
      throws SQLException, NotEstimableException {
    return attempt(
        () -> {
          ProbeTransaction transaction = transaction();
          return describesFirst() && transaction != ProbeTransaction.IMPLICIT
              ? askStepByStep(transaction, prepare(sql, values), deadline)
              : askAtOnce(transaction, prepare(transaction.around(sql), values), deadline);
        });
  }

  private <T> T attempt(SqlCall<T> call) throws SQLException, NotEstimableException {
    // Before 42.7.10, pgjdbc would put a savepoint before the probe's own, and never release it.
    AutoSave autosave = connection.getAutosave();
    connection.getQueryExecutor().setAutoSave(AutoSave.NEVER);
    try {
      return call.run();
    } catch (SQLException e) {
      String state = String.valueOf(e.getSQLState());
      if (INTERRUPTIONS.contains(state) || connection.isClosed()) {
        throw e;
      }
      throw new NotEstimableException("planning it failed with state " + state, e);
    } catch (RuntimeException e) {
      throw new NotEstimableException("its values couldn't be bound a second time", e);
    } finally {
      connection.getQueryExecutor().setAutoSave(autosave);
    }
  }

  private ProbeTransaction transaction() throws SQLException {
    if (connection.getTransactionState() != TransactionState.IDLE) {
      return ProbeTransaction.SAVEPOINT;
    }
    return server.mayRefuseTransactions() && connection.getAutoCommit()
        ? ProbeTransaction.IMPLICIT
        : ProbeTransaction.OWN;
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
      return transaction == ProbeTransaction.IMPLICIT
              && connection.getPreferQueryMode() == PreferQueryMode.SIMPLE
          ? answersInOneMessage(wrapped, deadline)
          : answers(wrapped, deadline);
    } catch (SQLException | RuntimeException e) {
      if (connection.getTransactionState() != transaction.stateOutside()) {
        undoAfterFailure(transaction, e);
      }
      throw e;
    }
  }

  private List<String> askStepByStep(
      ProbeTransaction transaction, PreparedStatement bare, Deadline deadline) throws SQLException {
    try {
      send(transaction.entry());
      List<String> answers = answers(bare, deadline);
      send(transaction.exit());
      return answers;
    } catch (SQLException | RuntimeException e) {
      undoAfterFailure(transaction, e);
      throw e;
    }
  }

  /** In this mode pgjdbc has every part parsed before any runs, so before the savepoint is made. */
  private boolean describesFirst() {
    return connection.getPrepareThreshold() < 0
        || (connection instanceof PgConnection pg && pg.getForceBinary())
        || Boolean.getBoolean("org.postgresql.forceBinary");
  }

  private void undoAfterFailure(ProbeTransaction transaction, Exception failure) {
    try {
      send(transaction.undoAfterFailure());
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

  private List<String> answers(PreparedStatement statement, Deadline deadline) throws SQLException {
    return answers(statement, () -> ((BaseStatement) statement).executeWithFlags(FLAGS), deadline);
  }

  /**
   * In simple mode, pgjdbc sends each part of a prepared statement as a transaction of its own, but
   * a plain statement whole. A prepared one prints itself with its values, as pgjdbc would send it.
   */
  private List<String> answersInOneMessage(PreparedStatement prepared, Deadline deadline)
      throws SQLException {
    String sql = prepared.toString();
    if (!connection.getStandardConformingStrings() && sql.indexOf('\\') >= 0) {
      throw new SQLException("A backslash needs standard_conforming_strings here", "22P06");
    }
    try (Statement plain = connection.createStatement()) {
      plain.setEscapeProcessing(false);
      return answers(plain, () -> ((BaseStatement) plain).executeWithFlags(sql, FLAGS), deadline);
    }
  }

  private List<String> answers(Statement statement, SqlCall<Boolean> execute, Deadline deadline)
      throws SQLException {
    List<String> answers = new ArrayList<>();
    boolean rows = deadline.cover(statement, () -> MaxResultBuffer.lifted(connection, execute));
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

  /** Returns the present, in the session's time zone. The server reports each change of that. */
  public Clock clock() {
    String zone = String.valueOf(connection.getParameterStatus("TimeZone"));
    return Clock.fixed(Instant.now(), TimeZones.named(zone).orElseGet(ZoneId::systemDefault));
  }
}
