package dev.plancast.benchmarks.overhead;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** An embedded PostgreSQL with a table to read and a table to write. */
final class Scratch implements AutoCloseable {

  static final int ROWS = 100_000;

  private final EmbeddedPostgres server;

  Scratch() throws IOException, SQLException {
    server =
        EmbeddedPostgres.builder()
            .setServerConfig("listen_addresses", "127.0.0.1")
            .setServerConfig("autovacuum", "off")
            .start();
    try (Connection connection = DriverManager.getConnection(url());
        Statement statement = connection.createStatement()) {
      statement.execute(
          """
          CREATE TABLE account (id int PRIMARY KEY, name text, balance bigint);
          INSERT INTO account SELECT i, 'name ' || i, i * 7 FROM generate_series(1, %d) i;
          CREATE TABLE entry (id int, name text, amount bigint)"""
              .formatted(ROWS));
      statement.execute("VACUUM ANALYZE");
    }
  }

  String url() {
    return "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/postgres?user=postgres";
  }

  /** Returns a URL that leads through plancast, with the guard on and otherwise the defaults. */
  static String guarded(String url, String model) {
    return url.replace("jdbc:", "jdbc:plancast:")
        + "&plancast.rejectMillis=60000&plancast.model="
        + model;
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
