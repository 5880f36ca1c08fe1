package dev.plancast.training.database;

import dev.plancast.internal.catalog.Quotes;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The settings that keep training's statements from harming a server, as far as one role may make
 * them. All are local to a transaction, so none reaches another client of a pooler. Immutable.
 */
public final class Safeguards {
  /** The most that one server process may write to temporary files. */
  private static final long TEMPORARY_KILOBYTES = 2L << 20;

  /** How long after a statement's timeout a silent server counts as lost. */
  private static final Duration SILENCE = Duration.ofSeconds(15);

  /** After this long, the server ends a transaction whose client has been suspended. */
  private static final Duration LONGEST_IDLE = Duration.ofMinutes(2);

  private static final Duration BRIEF = Duration.ofSeconds(10);
  private static final String TEMPORARY_LIMIT = "temp_file_limit";
  private static final String TRACK = "pg_stat_statements.track";

  /** What {@code pg_stat_statements} would record of this role's statements. */
  private enum Tracking {
    NOTHING,
    /** Only what the client sends, and not what a {@code DO} block runs. */
    TOP_LEVEL,
    EVERYTHING
  }

  private final Map<String, String> privileged;
  private final Tracking tracking;
  private final boolean boundsTemporaryFiles;

  private Safeguards(
      Map<String, String> privileged, Tracking tracking, boolean boundsTemporaryFiles) {
    this.privileged = privileged;
    this.tracking = tracking;
    this.boundsTemporaryFiles = boundsTemporaryFiles;
  }

  /** Asks what the role may set. The connection must have no work of its own pending. */
  public static Safeguards of(Connection connection) throws SQLException {
    boolean grants = connection.getMetaData().getDatabaseMajorVersion() >= 15;
    String sql =
        """
        SELECT %s AS may_limit, %s AS may_untrack,
          pg_catalog.pg_size_bytes(pg_catalog.current_setting('temp_file_limit')) AS temporary,
          pg_catalog.current_setting('pg_stat_statements.track', true) AS track,
          pg_catalog.current_setting('pg_stat_statements.track_utility', true) = 'on' AS utility,
          EXISTS (SELECT FROM pg_catalog.pg_language WHERE lanname = 'plpgsql'
                  AND pg_catalog.has_language_privilege(oid, 'USAGE')) AS may_do"""
            .formatted(maySet(TEMPORARY_LIMIT, grants), maySet(TRACK, grants));
    return new Safeguards(Map.of(), Tracking.NOTHING, false)
        .briefly(
            connection,
            () -> {
              try (Statement statement = connection.createStatement();
                  ResultSet row = statement.executeQuery(sql)) {
                row.next();
                return read(row);
              }
            });
  }

  /** Work that is done on a connection. */
  public interface Work<T> {
    T run() throws SQLException;
  }

  /** Does work that should take no time, such as planning, in a transaction that is rolled back. */
  @SuppressWarnings("try") // The transaction is needed only for its scope.
  public <T> T briefly(Connection connection, Work<T> work) throws SQLException {
    try (Transaction transaction = begin(connection, BRIEF, Duration.ofSeconds(1), Map.of())) {
      return work.run();
    }
  }

  /** Returns what the user should know before training starts, a sentence at a time. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (tracking == Tracking.EVERYTHING) {
      warnings.add(
          "Training will add thousands of entries to pg_stat_statements, which may evict the application's and hold sampled values. To avoid that, stop now and have a superuser run: ALTER ROLE name SET pg_stat_statements.track = 'none'");
    }
    if (!boundsTemporaryFiles) {
      warnings.add(
          "This role can't set temp_file_limit, so only each query's timeout bounds its temporary files.");
    }
    return warnings;
  }

  /** Tells whether a statement stays out of {@code pg_stat_statements} only in a DO block. */
  boolean needsDoBlock() {
    return tracking == Tracking.TOP_LEVEL;
  }

  /** Begins a read-only transaction, in which each statement has these timeouts. */
  Transaction begin(
      Connection connection, Duration timeout, Duration lockTimeout, Map<String, String> further)
      throws SQLException {
    Map<String, String> settings = new TreeMap<>(privileged);
    settings.putAll(further);
    settings.put("statement_timeout", millis(timeout));
    settings.put("lock_timeout", millis(lockTimeout));
    settings.put("idle_in_transaction_session_timeout", millis(LONGEST_IDLE));
    Transaction transaction = new Transaction(connection);
    try (Statement statement = connection.createStatement()) {
      connection.setNetworkTimeout(
          Runnable::run, (int) Math.min(Integer.MAX_VALUE, timeout.plus(SILENCE).toMillis()));
      connection.setAutoCommit(false);
      statement.setEscapeProcessing(false);
      // Unlike SET, these calls make one entry in pg_stat_statements whatever their values.
      statement.execute(
          settings.entrySet().stream()
              .map(setting -> setLocal(setting.getKey(), setting.getValue()))
              .collect(Collectors.joining(", ", "SET TRANSACTION READ ONLY; SELECT ", "")));
    } catch (SQLException e) {
      // Nobody will close this, and its failed transaction would fail every later one.
      transaction.close();
      throw e;
    }
    return transaction;
  }

  /** An open transaction. Closing it rolls it back and leaves the connection as it was. */
  static final class Transaction implements AutoCloseable {
    private final Connection connection;
    private final boolean autoCommit;
    private final int networkTimeout;

    private Transaction(Connection connection) throws SQLException {
      this.connection = connection;
      autoCommit = connection.getAutoCommit();
      networkTimeout = connection.getNetworkTimeout();
    }

    @Override
    public void close() throws SQLException {
      SqlErrors.rollBack(connection);
      if (!SqlErrors.isLost(connection)) {
        connection.setAutoCommit(autoCommit);
        connection.setNetworkTimeout(Runnable::run, networkTimeout);
      }
    }
  }

  private static Safeguards read(ResultSet row) throws SQLException {
    Map<String, String> privileged = new HashMap<>();
    long temporaryBytes = row.getLong("temporary");
    boolean mayLimit = row.getBoolean("may_limit");
    if (mayLimit && (temporaryBytes < 0 || temporaryBytes / 1024 > TEMPORARY_KILOBYTES)) {
      privileged.put(TEMPORARY_LIMIT, Long.toString(TEMPORARY_KILOBYTES));
    }
    String track = row.getString("track");
    Tracking tracking;
    if (track == null || track.equals("none")) {
      tracking = Tracking.NOTHING;
    } else if (row.getBoolean("may_untrack")) {
      privileged.put(TRACK, "none");
      tracking = Tracking.NOTHING;
    } else {
      // Before PostgreSQL 17, what an untracked DO block runs counts as sent by the client.
      boolean nests = track.equals("top") && row.getBoolean("utility") && row.getBoolean("may_do");
      tracking = nests ? Tracking.TOP_LEVEL : Tracking.EVERYTHING;
    }
    return new Safeguards(Map.copyOf(privileged), tracking, mayLimit || temporaryBytes >= 0);
  }

  private static String maySet(String setting, boolean grants) {
    return grants
        ? "pg_catalog.has_parameter_privilege('" + setting + "', 'SET')"
        : "pg_catalog.current_setting('is_superuser') = 'on'";
  }

  private static String setLocal(String name, String value) {
    return "pg_catalog.set_config('" + name + "', " + Quotes.literal(value) + ", true)";
  }

  /** A timeout of zero would mean none. */
  private static String millis(Duration time) {
    return Long.toString(Math.max(1, Math.min(Integer.MAX_VALUE, time.toMillis())));
  }
}
