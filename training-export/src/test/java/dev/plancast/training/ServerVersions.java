package dev.plancast.training;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.zip.ZipFile;

/**
 * A server of each major version that is supported. They start on first use, and stop with the JVM.
 */
public final class ServerVersions {
  /** The version of {@link TestPostgres}, which is the only one fetched for every platform. */
  private static final int USUAL = 17;

  private static final Map<Integer, Integer> PORTS = new ConcurrentHashMap<>();

  private ServerVersions() {}

  public static IntStream available() {
    return IntStream.rangeClosed(13, 19)
        .filter(version -> version == USUAL || Files.exists(jar(version)));
  }

  /** Makes a database on one version, runs the scripts in it, and returns its URL. */
  public static String newDatabase(int version, String name, String... scripts) {
    int port =
        version == USUAL
            ? TestPostgres.port()
            : PORTS.computeIfAbsent(version, ServerVersions::start);
    TestPostgres.execute(
        TestPostgres.onPort(TestPostgres.url("postgres"), port), "CREATE DATABASE " + name);
    String url = TestPostgres.onPort(TestPostgres.url(name), port);
    TestPostgres.execute(url, scripts);
    return url;
  }

  private static int start(int version) {
    try {
      return EmbeddedPostgres.builder()
          .setPgBinaryResolver((system, machine) -> binaries(version))
          .setServerConfig("autovacuum", "off")
          .setServerConfig("shared_preload_libraries", "pg_stat_statements")
          .setPGStartupWait(Duration.ofMinutes(1))
          .start()
          .getPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static InputStream binaries(int version) throws IOException {
    try (ZipFile jar = new ZipFile(jar(version).toFile())) {
      InputStream archive = jar.getInputStream(jar.getEntry("postgres-linux-x86_64.txz"));
      return new ByteArrayInputStream(archive.readAllBytes());
    }
  }

  private static Path jar(int version) {
    return Path.of("target", "postgres", version + ".jar");
  }
}
