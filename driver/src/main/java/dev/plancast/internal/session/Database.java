package dev.plancast.internal.session;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.QueryExecutor;

/** What all of a JVM's connections to one database have in common. Threads share it. */
public final class Database {

  /** A change of this many rows can make a cheap statement costly. */
  private static final int BULK_ROWS = 1_000;

  private static final Map<String, Database> ALL = new ConcurrentHashMap<>();

  private final String name;
  private final Slots slots = new Slots();
  private volatile Object schemaEpoch = new Object();
  private final AtomicLong changedRows = new AtomicLong();

  private Database(String name) {
    this.name = name;
  }

  /** Finds the database by the host, port and name that the connection reached it under. */
  static Database of(BaseConnection connection) {
    QueryExecutor executor = connection.getQueryExecutor();
    return ALL.computeIfAbsent(
        executor.getHostSpec() + "/" + executor.getDatabase(), Database::new);
  }

  /** Returns {@code host:port/database}. */
  public String name() {
    return name;
  }

  public Slots slots() {
    return slots;
  }

  /** Returns a token that is replaced whenever the schema or its statistics may have changed. */
  public Object schemaEpoch() {
    return schemaEpoch;
  }

  /** Returns a number that changes with every thousand rows that statements change. */
  public long dataEpoch() {
    return changedRows.get() / BULK_ROWS;
  }

  public void schemaChanged() {
    schemaEpoch = new Object();
  }

  public void rowsChanged(long rows) {
    if (rows > 0) {
      changedRows.addAndGet(rows);
    }
  }
}
