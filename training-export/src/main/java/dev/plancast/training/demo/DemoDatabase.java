package dev.plancast.training.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.plancast.training.UserError;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A throwaway PostgreSQL with a small shop in it. Another thread may close it at any time. */
public final class DemoDatabase implements AutoCloseable {

  private final Path folder;
  private @Nullable EmbeddedPostgres postgres;
  private boolean closed;

  public DemoDatabase() throws IOException {
    folder = Files.createTempDirectory("plancast-demo").toRealPath();
  }

  /** Returns a folder that goes when the database does. */
  public Path folder() {
    return folder;
  }

  /** Starts the server, fills it, and returns its URL. */
  public String start() throws IOException, SQLException {
    EmbeddedPostgres server = launch();
    try (InputStream script = Objects.requireNonNull(getClass().getResourceAsStream("shop.sql"));
        Connection connection = server.getPostgresDatabase().getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute(new String(script.readAllBytes(), UTF_8));
      statement.execute("VACUUM ANALYZE");
    }
    return "jdbc:postgresql://localhost:" + server.getPort() + "/postgres?user=postgres";
  }

  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      if (postgres != null) {
        postgres.close();
      }
      endStragglers();
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(file);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private synchronized EmbeddedPostgres launch() throws IOException {
    if (closed) {
      throw new IOException("the demo was stopped");
    }
    try {
      // The library's own folder is shared, and one user's copy locks every other user out.
      postgres =
          EmbeddedPostgres.builder()
              .setOverrideWorkingDirectory(folder.resolve("server").toFile())
              .setDataDirectory(folder.resolve("data"))
              .setServerConfig("unix_socket_directories", "''")
              .setServerConfig("max_parallel_workers_per_gather", "0")
              .setPGStartupWait(Duration.ofSeconds(30))
              .start();
      return postgres;
    } catch (IllegalStateException e) {
      throw new UserError(
          "the embedded PostgreSQL didn't start ("
              + e.getMessage()
              + "): if you are root, try as an ordinary user",
          e);
    }
  }

  /** Ends what a start that was cut short left running. Only we run programs from our folder. */
  private void endStragglers() {
    for (int round = 0; round < 100; round++) {
      List<ProcessHandle> ours =
          ProcessHandle.allProcesses()
              .filter(
                  process ->
                      process
                          .info()
                          .command()
                          .map(program -> Path.of(program).startsWith(folder))
                          .orElse(false))
              .toList();
      if (ours.isEmpty()) {
        return;
      }
      ours.forEach(round < 40 ? ProcessHandle::destroy : ProcessHandle::destroyForcibly);
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
  }
}
