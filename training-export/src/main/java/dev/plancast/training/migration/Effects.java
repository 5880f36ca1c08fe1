package dev.plancast.training.migration;

import dev.plancast.training.database.Server;
import dev.plancast.training.migration.Relations.Relation;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.postgresql.PGConnection;

/**
 * What the server did when it ran one statement. Immutable.
 *
 * @param locks the strongest on each table or index, by its oid
 * @param inTransaction false if the server refuses to run it in a transaction block
 */
record Effects(
    Relations before, Relations after, Map<Long, LockMode> locks, boolean inTransaction) {
  private static final String ACTIVE_TRANSACTION = "25001";
  private static final String LOCKS =
      "SELECT relation, mode FROM pg_locks WHERE locktype = 'relation' AND pid = %d AND granted = %s";

  /**
   * Runs a statement in a transaction of its own, and commits it.
   *
   * @param server where the connection leads
   */
  static Effects of(String sql, Connection connection, Server server) throws SQLException {
    connection.setAutoCommit(false);
    Relations before = Relations.read(connection);
    try {
      execute(connection, sql);
    } catch (SQLException e) {
      connection.rollback();
      connection.setAutoCommit(true);
      if (!ACTIVE_TRANSACTION.equals(e.getSQLState())) {
        throw e;
      }
      Map<Long, LockMode> locks = firstLock(sql, connection, server, before);
      return new Effects(before, Relations.read(connection), locks, false);
    }
    Map<Long, LockMode> locks = locks(connection, connection, true);
    Effects effects = new Effects(before, Relations.read(connection), locks, true);
    connection.setAutoCommit(true);
    return effects;
  }

  /** Returns the tables that have a new file. */
  List<Relation> rewritten() {
    return after.byOid().values().stream()
        .filter(table -> !table.isIndex() && before.byOid().containsKey(table.oid()))
        .filter(table -> !before.hasFile(table.file()))
        .toList();
  }

  /** Returns the indexes that were built. One that a change of type keeps has its old file. */
  List<Relation> built() {
    return after.byOid().values().stream()
        .filter(index -> index.isIndex() && !before.hasFile(index.file()))
        .toList();
  }

  /** Returns how often a table was read from its start. The count ends with a transaction. */
  long scans(Relation table) {
    Relation old = before.byOid().get(table.oid());
    return inTransaction && old != null ? table.scans() - old.scans() : 0;
  }

  /** Returns a query like that which has checked each of a table's new foreign keys. */
  List<String> checkedKeys(Relation table) {
    Relation old = before.byOid().get(table.oid());
    boolean read =
        after.byOid().values().stream().anyMatch(it -> it.table() == table.oid() && scans(it) > 0);
    List<String> queries = new ArrayList<>();
    table
        .foreignKeys()
        .forEach(
            (key, query) -> {
              if (read && old != null && !old.foreignKeys().containsKey(key)) {
                queries.add(query);
              }
            });
    return queries;
  }

  /**
   * Runs a statement that commits as it goes, and so leaves no lock to see. Another session holds
   * every table against it, notes the lock for which it waits, and lets it go on.
   */
  private static Map<Long, LockMode> firstLock(
      String sql, Connection connection, Server server, Relations relations) throws SQLException {
    AtomicBoolean ended = new AtomicBoolean();
    try (Connection holder = server.connect()) {
      holder.setAutoCommit(false);
      String tables =
          relations.byOid().values().stream()
              .filter(relation -> !relation.isIndex())
              .map(relation -> Long.toString(relation.oid()))
              .collect(Collectors.joining(","));
      // COMMENT takes the same lock as LOCK would, and takes it on a materialized view too.
      execute(
          holder,
          """
          DO $$ DECLARE t record; BEGIN
            FOR t IN SELECT oid::regclass, relkind FROM pg_class
                WHERE oid = ANY ('{%s}') AND relkind IN ('r', 'p', 'm') LOOP
              EXECUTE format('COMMENT ON %%s %%s IS NULL',
                CASE t.relkind WHEN 'm' THEN 'MATERIALIZED VIEW' ELSE 'TABLE' END, t.oid);
            END LOOP;
          END $$"""
              .formatted(tables));
      CompletableFuture<Map<Long, LockMode>> awaited =
          CompletableFuture.supplyAsync(() -> awaitedLock(holder, connection, ended));
      try {
        execute(connection, sql);
      } finally {
        ended.set(true);
      }
      return awaited.join();
    }
  }

  private static Map<Long, LockMode> awaitedLock(
      Connection holder, Connection waiter, AtomicBoolean ended) {
    try {
      Map<Long, LockMode> awaited = Map.of();
      while (awaited.isEmpty() && !ended.get()) {
        execute(holder, "SELECT pg_sleep(0.002)");
        awaited = locks(holder, waiter, false);
      }
      holder.rollback();
      return awaited;
    } catch (SQLException e) {
      throw new CompletionException(e);
    }
  }

  private static Map<Long, LockMode> locks(Connection reader, Connection owner, boolean granted)
      throws SQLException {
    int process = owner.unwrap(PGConnection.class).getBackendPID();
    Map<Long, LockMode> locks = new HashMap<>();
    try (Statement statement = reader.createStatement();
        ResultSet row = statement.executeQuery(LOCKS.formatted(process, granted))) {
      while (row.next()) {
        long relation = row.getLong("relation");
        LockMode.of(row.getString("mode"))
            .ifPresent(mode -> locks.merge(relation, mode, (a, b) -> a.compareTo(b) > 0 ? a : b));
      }
    }
    return locks;
  }

  static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      statement.execute(sql);
    }
  }
}
