package dev.plancast.internal.session;

import dev.plancast.internal.jvm.Log;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.regex.Pattern;
import org.postgresql.core.BaseConnection;

/**
 * What a connection's server said of itself when the connection was first seen. For one thread at a
 * time.
 */
final class ServerTraits {
  /**
   * The first row is the identity. Replicas and clones share a system identifier, but not the
   * microsecond at which they started, and the OID tells a database from a dropped one of its name.
   */
  private static final String QUERY =
      """
      SELECT pg_catalog.unnest(ARRAY[
        pg_catalog.concat_ws(' ',
          pg_catalog.to_char(
            pg_catalog.pg_postmaster_start_time() AT TIME ZONE 'UTC', 'YYYYMMDDHH24MISSUS'),
          pg_catalog.current_setting('port'), oid, datname),
        pg_catalog.pg_backend_pid()::text,
        (pg_catalog.current_setting('server_version_num')::int < 160000
          AND pg_catalog.current_setting('pg_stat_statements.track_utility', true) = 'on')::text,
        (pg_catalog.current_setting('rds.extensions', true) IS NOT NULL)::text,
        EXISTS (SELECT FROM pg_catalog.pg_language
          WHERE lanname = 'plpgsql' AND pg_catalog.has_language_privilege(oid, 'USAGE'))::text])
      FROM pg_catalog.pg_database WHERE datname = pg_catalog.current_database()""";

  private static final Pattern RDS_PROXY = Pattern.compile("\\.proxy-\\w+\\.[\\w-]+\\.rds\\.");

  private final String identity;
  private final boolean recordsEachExplainText;
  private final boolean pooled;
  private final boolean runsBlocks;
  private boolean mayRefuseTransactions;

  private ServerTraits(String identity, boolean pooled, boolean records, boolean runsBlocks) {
    this.identity = identity;
    this.pooled = pooled;
    this.mayRefuseTransactions = pooled;
    this.recordsEachExplainText = records;
    this.runsBlocks = runsBlocks;
  }

  /** Asks the server. If it won't say, the address stands for its identity. */
  static ServerTraits of(BaseConnection connection, String address) throws SQLException {
    ServerTraits unknown = new ServerTraits(address, true, false, false);
    try (Statement timer = connection.createStatement()) {
      List<String> answer =
          new Probe(connection, unknown)
              .askWithoutTransaction(QUERY, List.of(), new Deadline(timer));
      // A pooler gives each client a process id of its own making.
      boolean pooled = !answer.get(1).equals(Integer.toString(connection.getBackendPID()));
      boolean rdsProxy =
          (pooled && Boolean.parseBoolean(answer.get(3))) || RDS_PROXY.matcher(address).find();
      boolean runsBlocks = Boolean.parseBoolean(answer.get(4));
      boolean records = Boolean.parseBoolean(answer.get(2)) && runsBlocks && !rdsProxy;
      return new ServerTraits(answer.get(0), pooled || rdsProxy, records, runsBlocks);
    } catch (NotEstimableException | SQLException e) {
      if (e instanceof SQLException lost && connection.isClosed()) {
        throw lost;
      }
      Log.fault("The server's identity can't be read, so its address is used instead", e);
      return unknown;
    }
  }

  /**
   * Returns what tells this database of this running server from all others. An address doesn't:
   * one may lead to many servers, through a socket factory, a proxy or a failover, and many to one.
   */
  String identity() {
    return identity;
  }

  /**
   * Before PostgreSQL 16, pg_stat_statements makes an entry for each text of an EXPLAIN. Avoiding
   * that takes {@code set_config}, on which RDS Proxy would pin the connection.
   */
  boolean recordsEachExplainText() {
    return recordsEachExplainText;
  }

  /**
   * Tells whether the connection may lead to PgBouncer in statement mode, which closes it if a
   * transaction is ever left open. Nothing but a transaction of the application's rules that out.
   */
  boolean mayRefuseTransactions() {
    return mayRefuseTransactions;
  }

  void sawTransaction() {
    mayRefuseTransactions = false;
  }

  boolean isPooled() {
    return pooled;
  }

  /** Tells whether the role may run a DO block. */
  boolean runsBlocks() {
    return runsBlocks;
  }
}
