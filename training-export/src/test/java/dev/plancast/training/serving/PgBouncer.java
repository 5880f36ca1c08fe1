package dev.plancast.training.serving;

import dev.plancast.training.Await;
import dev.plancast.training.Programs;
import dev.plancast.training.TestPostgres;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;

/** PgBouncer before the tests' server, by default with one server connection in all. */
record PgBouncer(Process process, int port) {

  private static final String SETTINGS =
      """
      [databases]
      * = host=127.0.0.1 port=%d user=postgres
      [pgbouncer]
      listen_addr = 127.0.0.1
      listen_port = %d
      unix_socket_dir =
      auth_type = any
      pool_mode = %s
      default_pool_size = %d
      query_wait_timeout = 30
      ignore_startup_parameters = extra_float_digits
      """;

  static PgBouncer start(Path folder, String poolMode) throws Exception {
    return start(folder, poolMode, 1);
  }

  static PgBouncer start(Path folder, String poolMode, int serverConnections) throws Exception {
    String program = Programs.find("pgbouncer");
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path settings = folder.resolve("pgbouncer.ini");
    // It refuses to run as root.
    String user = System.getProperty("user.name").equals("root") ? "user = nobody\n" : "";
    Files.writeString(
        settings,
        SETTINGS.formatted(TestPostgres.port(), port, poolMode, serverConnections) + user);
    Path log = folder.resolve("pgbouncer.log");
    Process process =
        new ProcessBuilder(program, settings.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    Await.until(() -> !process.isAlive() || Files.readString(log).contains("process up"));
    if (!process.isAlive()) {
      throw new IllegalStateException("PgBouncer didn't start: " + Files.readString(log));
    }
    return new PgBouncer(process, port);
  }

  void stop() throws InterruptedException {
    process.destroyForcibly().waitFor();
  }
}
