package dev.plancast;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;

/** A database of its own, on the one embedded server of the test JVM. */
public record TestDatabase(String name) {

  /** 2,000 items, of which one is rare, and a table to write to. */
  public static final String SHOP =
      """
      CREATE TABLE item (id int PRIMARY KEY, kind text NOT NULL, code varchar(20) UNIQUE, price int);
      INSERT INTO item
        SELECT i, CASE i WHEN 1 THEN 'rare' ELSE 'common' END, 'c' || i, i % 100
        FROM generate_series(1, 2000) i;
      CREATE INDEX ON item (kind);
      CREATE TABLE note (id serial PRIMARY KEY, body text, data bytea);
      ANALYZE item""";

  /** Options under which every statement is planned before it runs, and none is refused. */
  public static final String PLANNED = "plancast.warnMillis=1e15&plancast.rememberSeconds=0&";

  public static final String LOOKUP = "SELECT * FROM item WHERE id = 7";

  /** Four million rows, and seconds of estimated time. */
  public static final String RUNAWAY = "SELECT a.id FROM item a, item b";

  private static final EmbeddedPostgres SERVER = start();
  private static final AtomicInteger COUNT = new AtomicInteger();

  public static TestDatabase create(String script) {
    TestDatabase database = new TestDatabase("test" + COUNT.incrementAndGet());
    new TestDatabase("postgres").run("CREATE DATABASE " + database.name);
    database.run(script);
    return database;
  }

  static int port() {
    return SERVER.getPort();
  }

  public String plainUrl(String options) {
    String server = "jdbc:postgresql://127.0.0.1:" + port();
    return server + "/" + name + "?user=postgres&sslmode=disable&" + options;
  }

  public String url(String options) {
    return plainUrl(options).replace("jdbc:", "jdbc:plancast:");
  }

  public Connection plain() throws SQLException {
    return DriverManager.getConnection(plainUrl(""));
  }

  /** Connects through plancast, with learning off so that no test sways another's estimates. */
  public EstimatingConnection connect(String options) throws SQLException {
    return DriverManager.getConnection(url("plancast.learn=false&" + options))
        .unwrap(EstimatingConnection.class);
  }

  /** Has every plan and bound of this database forgotten, as replacing a function does. */
  public static void forgetPlans(Connection guarded) throws SQLException {
    execute(
        guarded,
        "CREATE OR REPLACE FUNCTION public.afresh() RETURNS int LANGUAGE sql AS 'SELECT 1'");
  }

  /** Runs statements on plain pgjdbc. */
  public void run(String sql) {
    try (Connection connection = plain()) {
      execute(connection, sql);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Reads one value on plain pgjdbc. */
  public String value(String sql) throws SQLException {
    try (Connection connection = plain()) {
      return value(connection, sql);
    }
  }

  /** Waits until a session of this database is waiting for a lock, and returns its process id. */
  public String awaitLockWaiter() throws Exception {
    String waiter =
        "SELECT min(pid) FROM pg_stat_activity"
            + " WHERE wait_event_type = 'Lock' AND datname = current_database()";
    try (Connection connection = plain()) {
      await(() -> value(connection, waiter) != null);
      return value(connection, waiter);
    }
  }

  public static void await(Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + Duration.ofSeconds(60).toNanos();
    while (!condition.call()) {
      if (System.nanoTime() > deadline) {
        throw new AssertionError("The condition never came true");
      }
      Thread.sleep(10);
    }
  }

  public static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  public static String value(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      return result.next() ? result.getString(1) : null;
    }
  }

  private static EmbeddedPostgres start() {
    try {
      return EmbeddedPostgres.builder()
          .setServerConfig("listen_addresses", "127.0.0.1")
          .setServerConfig("autovacuum", "off")
          .setServerConfig("shared_preload_libraries", "pg_stat_statements")
          .setServerConfig("pg_stat_statements.track", "top")
          .setPGStartupWait(Duration.ofMinutes(1))
          .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
