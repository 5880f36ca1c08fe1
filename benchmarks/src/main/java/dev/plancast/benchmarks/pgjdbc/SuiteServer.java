package dev.plancast.benchmarks.pgjdbc;

import dev.plancast.benchmarks.data.ScratchServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;

/** A throwaway server, with the role and the database that the suite expects. */
final class SuiteServer implements AutoCloseable {

  private static final String ACCESS =
      """
      host all postgres 127.0.0.1/32 trust
      host all all 127.0.0.1/32 scram-sha-256
      """;

  private final ScratchServer server = new ScratchServer(Map.of());

  SuiteServer() throws IOException, SQLException {
    try (Connection connection = DriverManager.getConnection(server.url("postgres"));
        Statement statement = connection.createStatement();
        ResultSet file = statement.executeQuery("SHOW hba_file")) {
      file.next();
      Files.writeString(Path.of(file.getString(1)), ACCESS);
    }
    // Nearly every test logs in, and hashing the password in earnest would be much of the run.
    server.execute(
        "postgres",
        "SET scram_iterations = 1",
        "CREATE USER test PASSWORD 'test' CREATEROLE",
        "SELECT pg_reload_conf()");
  }

  int port() {
    return server.port();
  }

  /** Makes the database anew, so that what a failed test left behind fails no later one. */
  void reset() throws SQLException {
    server.execute(
        "postgres", "DROP DATABASE IF EXISTS test (FORCE)", "CREATE DATABASE test OWNER test");
    server.execute("test", "CREATE EXTENSION hstore", "CREATE EXTENSION lo");
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
