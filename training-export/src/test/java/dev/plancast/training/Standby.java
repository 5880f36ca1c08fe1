package dev.plancast.training;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;

/** A streaming replica of the tests' server. */
public final class Standby {

  private Standby() {}

  /** Takes a base backup into a new folder by hand, since the binaries lack pg_basebackup. */
  public static EmbeddedPostgres start(Path copy) throws IOException, SQLException {
    String url = TestPostgres.url("postgres");
    Path primary = Path.of(TestPostgres.value(url, "SHOW data_directory"));
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      statement.execute(
          "SELECT pg_create_physical_replication_slot(('s' || pg_backend_pid())::name, true, true)");
      statement.execute("SELECT pg_backup_start('standby', true)");
      copy(primary, copy);
      ResultSet label = statement.executeQuery("SELECT labelfile FROM pg_backup_stop(false)");
      label.next();
      Files.writeString(copy.resolve("backup_label"), label.getString(1));
      Files.createFile(copy.resolve("standby.signal"));
      Files.writeString(
          copy.resolve("postgresql.auto.conf"),
          "primary_conninfo = 'host=127.0.0.1 port=" + TestPostgres.port() + " user=postgres'\n");
      return EmbeddedPostgres.builder()
          .setDataDirectory(copy)
          .setCleanDataDirectory(false)
          .setPGStartupWait(Duration.ofSeconds(60))
          .start();
    }
  }

  private static void copy(Path from, Path to) throws IOException {
    try {
      Files.copy(from, to, StandardCopyOption.COPY_ATTRIBUTES);
    } catch (NoSuchFileException e) {
      return; // The server removed it meanwhile, and replay would too.
    }
    String[] names = from.toFile().list();
    for (String name : names == null || from.endsWith("pg_replslot") ? new String[0] : names) {
      if (!name.startsWith("postmaster.") && !name.equals("epg-lock")) {
        copy(from.resolve(name), to.resolve(name));
      }
    }
  }
}
