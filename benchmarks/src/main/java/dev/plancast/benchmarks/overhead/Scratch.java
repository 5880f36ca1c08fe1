package dev.plancast.benchmarks.overhead;

import dev.plancast.benchmarks.data.ScratchServer;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Map;

/** An embedded PostgreSQL with a table to read and a table to write. */
final class Scratch implements AutoCloseable {

  static final int ROWS = 100_000;
  static final int BRANCHES = 10;
  static final int WIDE_ROWS = 2_000;

  private static final String SCHEMA =
      """
      CREATE TABLE account (id int PRIMARY KEY, name text, balance bigint);
      INSERT INTO account SELECT i, 'name ' || i, i * 7 FROM generate_series(1, %d) i;
      CREATE TABLE entry (id int, name text, amount bigint)"""
          .formatted(ROWS);

  private static final String PGBENCH =
      """
      CREATE TABLE pgbench_branches (bid int PRIMARY KEY, bbalance int, filler char(88));
      CREATE TABLE pgbench_tellers (tid int PRIMARY KEY, bid int, tbalance int, filler char(84));
      CREATE TABLE pgbench_accounts (aid int NOT NULL, bid int, abalance int, filler char(84));
      CREATE TABLE pgbench_history (
        tid int, bid int, aid int, delta int, mtime timestamp, filler char(22));
      INSERT INTO pgbench_branches SELECT i, 0 FROM generate_series(1, {scale}) i;
      INSERT INTO pgbench_tellers SELECT i, (i + 9) / 10, 0 FROM generate_series(1, 10 * {scale}) i;
      INSERT INTO pgbench_accounts
        SELECT i, (i + 99999) / 100000, 0, '' FROM generate_series(1, 100000 * {scale}) i;
      ALTER TABLE pgbench_accounts ADD PRIMARY KEY (aid)""";

  private static final String WIDE =
      """
      DO $$ BEGIN FOR t IN 1..6 LOOP
        EXECUTE format('CREATE TABLE w%s (id int PRIMARY KEY, %s)', t,
          (SELECT string_agg('c' || c || ' int', ',') FROM generate_series(1, 999) c));
        EXECUTE format('INSERT INTO w%s SELECT i, i FROM generate_series(1, {rows}) i', t);
        EXECUTE format('ANALYZE w%s (id, c1)', t);
      END LOOP; END $$""";

  private final ScratchServer server = new ScratchServer(Map.of("autovacuum", "off"));

  Scratch() throws IOException, SQLException {
    server.execute("postgres", SCHEMA, "VACUUM ANALYZE");
  }

  /** Adds the tables of {@code pgbench -i}, at a scale of {@link #BRANCHES}. */
  void addPgbenchTables() throws SQLException {
    server.execute(
        "postgres", PGBENCH.replace("{scale}", Integer.toString(BRANCHES)), "VACUUM ANALYZE");
  }

  /** Adds six tables of 1,000 columns. */
  void addWideTables() throws SQLException {
    server.execute("postgres", WIDE.replace("{rows}", Integer.toString(WIDE_ROWS)));
  }

  String url() {
    return server.url("postgres");
  }

  /** Returns a URL that leads through plancast, with the guard on and otherwise the defaults. */
  static String guarded(String url, String model) {
    return url.replace("jdbc:", "jdbc:plancast:")
        + (url.contains("?") ? "&" : "?")
        + "plancast.rejectMillis=60000&plancast.model="
        + model;
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
