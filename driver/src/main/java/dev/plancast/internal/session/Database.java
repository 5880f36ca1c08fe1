package dev.plancast.internal.session;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.QueryExecutor;

/** What all of a JVM's connections to one database have in common. Threads share it. */
public final class Database {

  private static final Map<String, Database> ALL = new ConcurrentHashMap<>();

  private final String name;
  private final Slots slots = new Slots();
  private volatile Object schemaEpoch = new Object();
  private volatile Object dataEpoch = new Object();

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

  /** Returns a token that is replaced whenever many rows have changed at once. */
  public Object dataEpoch() {
    return dataEpoch;
  }

  public void schemaChanged() {
    schemaEpoch = new Object();
  }

  public void dataChanged() {
    dataEpoch = new Object();
  }
}
