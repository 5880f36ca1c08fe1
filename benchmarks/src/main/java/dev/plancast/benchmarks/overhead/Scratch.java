package dev.plancast.benchmarks.overhead;

import dev.plancast.benchmarks.data.ScratchServer;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Map;

/** An embedded PostgreSQL with a table to read and a table to write. */
final class Scratch implements AutoCloseable {

  static final int ROWS = 100_000;

  private static final String SCHEMA =
      """
      CREATE TABLE account (id int PRIMARY KEY, name text, balance bigint);
      INSERT INTO account SELECT i, 'name ' || i, i * 7 FROM generate_series(1, %d) i;
      CREATE TABLE entry (id int, name text, amount bigint)"""
          .formatted(ROWS);

  private final ScratchServer server = new ScratchServer(Map.of("autovacuum", "off"));

  Scratch() throws IOException, SQLException {
    server.execute("postgres", SCHEMA, "VACUUM ANALYZE");
  }

  String url() {
    return server.url("postgres");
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
