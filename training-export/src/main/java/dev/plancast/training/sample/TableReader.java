package dev.plancast.training.sample;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.training.database.ReadOnly;
import dev.plancast.training.database.Safeguards;
import dev.plancast.training.database.SqlErrors;
import dev.plancast.training.database.Volatility;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads each table in a transaction of its own, so that locks are brief and a failure costs one
 * table. It rests after each, to keep to the load. For one thread.
 */
final class TableReader {
  private static final int VALIDATION_SECONDS = 5;

  /** The share of the time left that one statement may take, so that other tables get the rest. */
  private static final double MOST_TIME = 0.5;

  interface Reading<T> {
    T read(ReadOnly transaction, Source source) throws SQLException;
  }

  private final Connection connection;
  private final Safeguards safeguards;
  private final double load;
  private final Consumer<String> notices;
  private final Map<TableName, Source> sources = new HashMap<>();
  private final Set<TableName> unreadable = new HashSet<>();
  private final Map<TableName, String> searchPaths = new HashMap<>();
  private @Nullable Volatility volatility;
  private final Set<TableName> hurried = new HashSet<>();

  /**
   * Prepares to read.
   *
   * @param load the share of the time for which the server may have a query of ours running
   */
  TableReader(Connection connection, double load, Consumer<String> notices) throws SQLException {
    this.connection = connection;
    this.safeguards = Safeguards.of(connection);
    this.load = load;
    this.notices = notices;
  }

  /**
   * Returns what was read, or nothing if time ran out or after a notice. Throws if the connection
   * is lost.
   */
  <T> Optional<T> read(Table table, Instant deadline, Reading<T> reading) throws SQLException {
    return inTransaction(table, deadline, Map.of(), reading);
  }

  /** As {@link #read}, in a transaction that uses an index wherever one serves. */
  <T> Optional<T> lookUp(Table table, Instant deadline, Reading<T> reading) throws SQLException {
    return inTransaction(table, deadline, Map.of("enable_seqscan", "off"), reading);
  }

  private <T> Optional<T> inTransaction(
      Table table, Instant deadline, Map<String, String> settings, Reading<T> reading)
      throws SQLException {
    Instant start = Instant.now();
    // At a low load, it is the rest after a statement that would pass the deadline.
    Duration timeout =
        Duration.ofMillis(
            (long) (Math.min(MOST_TIME, load) * Duration.between(start, deadline).toMillis()));
    if (unreadable.contains(table.name())) {
      return Optional.empty();
    }
    if (timeout.toMillis() <= 0) {
      hurried.add(table.name());
      return Optional.empty();
    }
    try (ReadOnly transaction = new ReadOnly(connection, safeguards, timeout, settings)) {
      Source source = source(transaction, table);
      if (!source.secured()) {
        return Optional.of(reading.read(transaction, source));
      }
      giveUp(
          table,
          " isn't sampled, because row-level security hides some of its rows: train as a role with BYPASSRLS to sample it.");
    } catch (SQLException e) {
      if (!connection.isValid(VALIDATION_SECONDS)) {
        throw e;
      }
      if (SqlErrors.isCancel(e)) {
        hurried.add(table.name());
      } else if (SqlErrors.isUnknownName(e) && allowSearchPath(table)) {
        return inTransaction(table, deadline, settings, reading);
      } else {
        giveUp(
            table,
            " couldn't be read, so its estimates will be less exact ("
                + SqlErrors.reason(e)
                + ").");
      }
    } finally {
      rest(Duration.between(start, Instant.now()));
    }
    return Optional.empty();
  }

  Source source(ReadOnly transaction, Table table) throws SQLException {
    Source source = sources.get(table.name());
    if (source == null) {
      source = Source.find(transaction, table);
      sources.put(table.name(), source);
    }
    String searchPath = searchPaths.get(table.name());
    if (searchPath != null) {
      for (String relation :
          source.parts().stream().map(Source.Part::relation).distinct().toList()) {
        transaction.loadIndexes(relation, searchPath);
      }
    }
    return source;
  }

  /**
   * Lets a table's indexes find their functions, once, and only if none leads to a volatile one.
   */
  private boolean allowSearchPath(Table table) throws SQLException {
    volatility = volatility == null ? Volatility.read(connection) : volatility;
    if (searchPaths.containsKey(table.name()) || volatility.isReachedBy(table.name().quoted())) {
      return false;
    }
    searchPaths.put(table.name(), safeguards.briefly(connection, this::searchPath));
    return true;
  }

  private String searchPath() throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("SHOW search_path")) {
      row.next();
      return row.getString(1);
    }
  }

  /** Returns how many tables got less than their share, for want of time. */
  int hurried() {
    return hurried.size();
  }

  private void giveUp(Table table, String why) {
    unreadable.add(table.name());
    notices.accept(table.name() + why);
  }

  private void rest(Duration busy) {
    try {
      Thread.sleep((long) (busy.toMillis() * (1 / load - 1)));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
