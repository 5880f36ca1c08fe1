package dev.plancast.benchmarks.pgjdbc;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;

/** A throwaway server, with the role and the database that the suite expects. */
final class SuiteServer implements AutoCloseable {

  private static final String ACCESS =
      """
      host all postgres 127.0.0.1/32 trust
      host all all 127.0.0.1/32 scram-sha-256
      """;

  private final EmbeddedPostgres server;

  SuiteServer() throws IOException, SQLException {
    server =
        EmbeddedPostgres.builder()
            .setServerConfig("listen_addresses", "127.0.0.1")
            .setPGStartupWait(Duration.ofMinutes(1))
            .start();
    try (Connection connection = server.getPostgresDatabase().getConnection();
        Statement statement = connection.createStatement();
        ResultSet file = statement.executeQuery("SHOW hba_file")) {
      file.next();
      Files.writeString(Path.of(file.getString(1)), ACCESS);
    }
    // Nearly every test logs in, and hashing the password in earnest would be much of the run.
    execute("postgres", "SET scram_iterations = 1", "CREATE USER test PASSWORD 'test' CREATEROLE");
    execute("postgres", "SELECT pg_reload_conf()");
  }

  int port() {
    return server.getPort();
  }

  /** Makes the database anew, so that what a failed test left behind fails no later one. */
  void reset() throws SQLException {
    execute("postgres", "DROP DATABASE IF EXISTS test (FORCE)", "CREATE DATABASE test OWNER test");
    execute("test", "CREATE EXTENSION hstore", "CREATE EXTENSION lo");
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private void execute(String database, String... statements) throws SQLException {
    try (Connection connection = server.getDatabase("postgres", database).getConnection();
        Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }
}
