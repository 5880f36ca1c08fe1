package dev.plancast.training.database;

import dev.plancast.internal.catalog.TableName;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Reads each table in a transaction of its own, so that locks are brief and a failure costs one
 * table. For one thread.
 */
final class TableReader {

  private static final int VALIDATION_SECONDS = 5;

  interface Reading<T> {
    T read(ReadOnly transaction, Source source) throws SQLException;
  }

  /** The reading was given up, or not begun, for want of time. */
  static final class TooSlow extends Exception {
    private static final long serialVersionUID = 1L;
  }

  private final Connection connection;
  private final Consumer<String> notices;

  TableReader(Connection connection, Consumer<String> notices) {
    this.connection = connection;
    this.notices = notices;
  }

  /** Returns what was read, or nothing after a notice. Throws if the connection is lost. */
  <T> Optional<T> read(TableName table, Instant deadline, Reading<T> reading)
      throws SQLException, TooSlow {
    // A reading has two slow statements at most, and one that times out leaves time for others.
    Duration timeout = Duration.between(Instant.now(), deadline).dividedBy(3);
    if (timeout.toMillis() <= 0) {
      throw new TooSlow();
    }
    try (ReadOnly transaction = new ReadOnly(connection, timeout)) {
      Source source = Source.find(transaction, table);
      if (source.secured()) {
        notices.accept(
            table
                + " isn't sampled, because row-level security hides some of its rows: train as a role with BYPASSRLS to sample it.");
        return Optional.empty();
      }
      return Optional.of(reading.read(transaction, source));
    } catch (SQLException e) {
      if (!connection.isValid(VALIDATION_SECONDS)) {
        throw e;
      }
      if (SqlErrors.isCancel(e)) {
        throw new TooSlow();
      }
      notices.accept(
          table
              + " couldn't be read, so its estimates will be less exact ("
              + SqlErrors.reason(e)
              + ").");
      return Optional.empty();
    }
  }
}
