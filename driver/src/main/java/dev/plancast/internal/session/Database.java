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
  private volatile Object epoch = new Object();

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

  /** Returns a token that is replaced whenever earlier plans may have gone stale. */
  public Object epoch() {
    return epoch;
  }

  public void changed() {
    epoch = new Object();
  }
}
