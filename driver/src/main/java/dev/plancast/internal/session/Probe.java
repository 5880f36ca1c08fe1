package dev.plancast.internal.session;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.function.TimeZones;
import dev.plancast.internal.statement.Parameter;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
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
   * A query of plancast's own may take far longer than the statement that waits for it, and must
   * not fail it. Nor may it wait for a lock that the statement wouldn't take.
   */
  private static final String OWN_QUERY =
      "SET LOCAL statement_timeout = 0;SET LOCAL lock_timeout = 1;SET LOCAL jit = off;";

  private static final String LOCK_NOT_AVAILABLE = "55P03";

  /**
   * Runs each EXPLAIN of an array, and gives the plans. pg_stat_statements ignores nested
   * statements unless it tracks all, which a superuser can switch off. A DO block takes no
   * parameters and returns no rows, so both pass through a setting. FOR opens a cursor, and so
   * refuses a text of several statements.
   */
  private static final String EXPLAIN_EACH =
      """
      SELECT WHERE pg_catalog.set_config('plancast.texts', (?::text[])::text, true) IS NULL;
      DO $plancast$
      DECLARE
        input text[] := pg_catalog.current_setting('plancast.texts');
        output text[] := '{}';
        plan text;
      BEGIN
        IF pg_catalog.current_setting('is_superuser') = 'on' THEN
          PERFORM pg_catalog.set_config('pg_stat_statements.track_utility', 'off', true);
        END IF;
        FOR i IN 1 .. pg_catalog.cardinality(input) LOOP
          FOR plan IN EXECUTE input[i] LOOP
            output := output || plan;
          END LOOP;
        END LOOP;
        PERFORM pg_catalog.set_config('plancast.texts', output::text, true);
      END $plancast$;
      SELECT pg_catalog.unnest(pg_catalog.current_setting('plancast.texts')::text[])""";

  /** The state of a message that is part of a block's answer. */
  private static final String ANSWER = "00L01";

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
   * @throws NotEstimableException if the server or pgjdbc rejects a query, or it would have to wait
   * @throws SQLException if it was cancelled or lost the connection
   */
  public List<String> askCatalog(String sql, List<Parameter> values, Deadline deadline)
      throws SQLException, NotEstimableException {
    try {
      return ask(OWN_QUERY, sql, values, deadline);
    } catch (SQLException e) {
      if (LOCK_NOT_AVAILABLE.equals(e.getSQLState())) {
        throw new NotEstimableException("another session has locked a table", e);
      }
      throw e;
    }
  }

  /** Tells whether {@link #askCatalog} gave up on a lock, which is no fault. */
  public static boolean metLock(NotEstimableException obstacle) {
    return obstacle.getCause() instanceof SQLException e
        && LOCK_NOT_AVAILABLE.equals(e.getSQLState());
  }

  /**
   * Runs EXPLAINs in one round trip, and returns their plans in order.
   *
   * @param values those of all the statements' placeholders
   */
  public List<String> explain(List<String> explains, List<Parameter> values, Deadline deadline)
      throws SQLException, NotEstimableException {
    if (!values.isEmpty() || !server.recordsEachExplainText()) {
      return ask("", String.join(";", explains), values, deadline);
    }
    List<String> texts = new ArrayList<>(explains.size());
    for (String explain : explains) {
      texts.add(attempt(() -> toNative(explain)).nativeSql);
    }
    return ask("", EXPLAIN_EACH, List.of(Parameter.of(texts.toArray(String[]::new))), deadline);
  }

  /** Returns the PL/pgSQL that adds the value of an expression to a block's answer. */
  public static String answerWith(String expression) {
    return "RAISE INFO USING ERRCODE = '" + ANSWER + "', MESSAGE = " + expression + ";";
  }

  /**
   * Runs PL/pgSQL as {@link #askCatalog} runs a query, and returns what it {@link #answerWith
   * answers}.
   */
  public List<String> askBlock(String block, Deadline deadline)
      throws SQLException, NotEstimableException {
    return askCatalog("DO " + Quotes.literal(block), List.of(), deadline);
  }

  /** Returns one statement as pgjdbc sends it, with {@code $1} for its first placeholder. */
  public NativeQuery toNative(String sql) throws SQLException {
    return Parser.parseJdbcSql(
            sql, connection.getStandardConformingStrings(), true, false, false, false)
        .get(0);
  }

  /** Runs a query that has no effect to undo, and so needs no transaction of its own. */
  List<String> askWithoutTransaction(String sql, List<Parameter> values, Deadline deadline)
      throws SQLException, NotEstimableException {
    return connection.getTransactionState() == TransactionState.IDLE
        ? attempt(() -> answers(prepare(sql, values), deadline))
        : ask("", sql, values, deadline);
  }

  private List<String> ask(String settings, String query, List<Parameter> values, Deadline deadline)
      throws SQLException, NotEstimableException {
    return attempt(
        () -> {
          ProbeTransaction transaction = transaction();
          String sql =
              (transaction == ProbeTransaction.IMPLICIT ? withoutBlock(settings) : settings)
                  + query;
          return describesFirst() && transaction != ProbeTransaction.IMPLICIT
              ? askStepByStep(transaction, prepare(sql, values), deadline)
              : askAtOnce(transaction, prepare(transaction.around(sql), values), deadline);
        });
  }

  /**
   * Outside a transaction block, SET LOCAL would draw a warning, and make RDS Proxy pin the
   * connection.
   */
  private String withoutBlock(String settings) {
    return server.runsBlocks()
        ? "DO 'BEGIN SET LOCAL transaction_read_only = on;" + settings + " END';"
        : "";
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
    for (SQLWarning message = statement.getWarnings();
        message != null;
        message = message.getNextWarning()) {
      if (ANSWER.equals(message.getSQLState())) {
        answers.add(message.getMessage());
      }
    }
    return answers;
  }

  /** Returns the present, in the session's time zone. The server reports each change of that. */
  public Clock clock() {
    String zone = String.valueOf(connection.getParameterStatus("TimeZone"));
    return Clock.fixed(Instant.now(), TimeZones.named(zone).orElseGet(ZoneId::systemDefault));
  }
}
