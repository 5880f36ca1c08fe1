package dev.plancast.internal.session;

import dev.plancast.internal.log.Log;
import java.lang.ref.WeakReference;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.QueryExecutor;

/**
 * Finds the {@link Database} that a connection leads to. Only the server can tell: one address may
 * lead to many servers, through a socket factory, a proxy or a failover, and many to one.
 */
final class Databases {
  /**
   * Replicas and clones share a system identifier, but not the microsecond at which they started.
   * The OID tells a database from one of the same name that was dropped.
   */
  private static final String IDENTITY =
      """
      SELECT pg_catalog.concat_ws(' ',
        pg_catalog.to_char(
          pg_catalog.pg_postmaster_start_time() AT TIME ZONE 'UTC', 'YYYYMMDDHH24MISSUS'),
        pg_catalog.current_setting('port'), oid, datname)
      FROM pg_catalog.pg_database WHERE datname = pg_catalog.current_database()""";

  /** Weak, because a database is kept by its sessions and by its {@link Retention}. */
  private static final Map<String, WeakReference<Database>> KNOWN = new HashMap<>();

  private Databases() {}

  static Database find(BaseConnection connection) throws SQLException {
    QueryExecutor executor = connection.getQueryExecutor();
    String name = executor.getHostSpec() + "/" + executor.getDatabase();
    try (Statement timer = connection.createStatement()) {
      return find(new Probe(connection).ask(IDENTITY, List.of(), new Deadline(timer)).get(0), name);
    } catch (NotEstimableException | SQLException e) {
      if (e instanceof SQLException lost && connection.isClosed()) {
        throw lost;
      }
      Log.fault("The server didn't say which it is, so its address must stand for it", e);
      return find(name, name);
    }
  }

  private static synchronized Database find(String identity, String name) {
    WeakReference<Database> reference = KNOWN.get(identity);
    Database database = reference == null ? null : reference.get();
    if (database == null) {
      KNOWN.values().removeIf(other -> other.get() == null);
      database = new Database(name);
      KNOWN.put(identity, new WeakReference<>(database));
    }
    return database;
  }
}
