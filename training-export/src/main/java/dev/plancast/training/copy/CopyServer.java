package dev.plancast.training.copy;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.training.UserError;
import dev.plancast.training.database.Server;
import dev.plancast.training.statistics.PlannerStatistics.OfServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;

/**
 * An empty PostgreSQL on loopback, with production's encoding, collation and planner settings. The
 * {@link PrivateFolder} that it lives in stops it. Immutable.
 */
final class CopyServer {
  private static final String UNPRIVILEGED_USER = "nobody";
  private static final int PORT_TRIES = 3;

  /** Ways for root to run a shell as someone else, which PostgreSQL insists on. */
  private static final List<List<String>> AS_ANOTHER_USER =
      List.of(
          List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups", "sh", "-c"),
          List.of("su", "-s", "/bin/sh", UNPRIVILEGED_USER, "-c"),
          List.of("unshare", "--user", "sh", "-c"));

  private static final String SETTINGS =
      """
      listen_addresses = '127.0.0.1'
      unix_socket_directories = ''
      dynamic_shared_memory_type = mmap
      max_connections = 10
      max_locks_per_transaction = 8192
      shared_buffers = 32MB
      max_wal_size = 16MB
      fsync = off
      autovacuum = off
      lc_messages = 'C'
      log_min_messages = fatal
      log_min_error_statement = panic
      # A function that is evaluated in planning may read a table's empty pages.
      statement_timeout = 60s
      """;

  private final Path data;
  private final int port;
  private final String password;

  private CopyServer(Path data, int port, String password) {
    this.data = data;
    this.port = port;
    this.password = password;
  }

  static CopyServer start(Path folder, Path programs, OfServer production, Consumer<String> notices)
      throws IOException, SQLException {
    Path home = Files.createDirectory(folder.resolve("server"));
    Path data = home.resolve("data");
    String password = UUID.randomUUID().toString();
    Files.setPosixFilePermissions(home, PosixFilePermissions.fromString("rwx------"));
    Path passwordFile = Files.writeString(home.resolve("password"), password);
    Files.setPosixFilePermissions(passwordFile, PosixFilePermissions.fromString("r--r--r--"));
    List<String> shell = shell(home, programs);
    String initdb =
        "%s -D %s --pwfile=%s -U postgres -A scram-sha-256 -E UTF8 --locale=C --no-sync --wal-segsize=1"
            .formatted(quoted(programs.resolve("initdb")), quoted(data), quoted(passwordFile));
    // Checksums would refuse the pages that are written here. From 18 they are on by default.
    boolean sums =
        run(shell, quoted(programs.resolve("initdb")) + " -?").contains("--no-data-checks");
    run(shell, initdb + (sums ? " --no-data-checksums" : ""));
    Files.writeString(data.resolve("postgresql.conf"), SETTINGS, StandardOpenOption.APPEND);
    CopyServer server = new CopyServer(data, listen(shell, programs, home), password);
    try (Connection connection = server.database("postgres").connect();
        Statement statement = connection.createStatement()) {
      createDatabase(statement, production, notices);
      configure(statement, production, notices);
    }
    return server;
  }

  Path data() {
    return data;
  }

  /** Returns the copy's database, for its superuser. */
  Server database() {
    return database("copy");
  }

  private Server database(String name) {
    return new Server(
        "jdbc:postgresql://127.0.0.1:" + port + "/" + name,
        Map.of("user", "postgres", "password", password, "sslmode", "disable"));
  }

  /**
   * Returns how to run a shell command as a user who isn't root, and gives that user the folder.
   */
  private static List<String> shell(Path home, Path programs) throws IOException {
    if (!Files.getAttribute(home, "unix:uid").equals(0)) {
      return List.of("sh", "-c");
    }
    List<String> refusals = new ArrayList<>();
    for (List<String> shell : AS_ANOTHER_USER) {
      try {
        String owner = shell.contains("unshare") ? "root" : UNPRIVILEGED_USER;
        Files.setOwner(
            home,
            home.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(owner));
        run(shell, "cd " + quoted(home) + " && " + quoted(programs.resolve("postgres")) + " -V");
        return shell;
      } catch (IOException e) {
        refusals.add(shell.get(0) + ": " + e.getMessage());
      }
    }
    throw new UserError(
        "PostgreSQL doesn't run as root, and can't be run as another user here ("
            + String.join("; ", refusals)
            + "): run plancast as an ordinary user");
  }

  private static int listen(List<String> shell, Path programs, Path home) throws IOException {
    for (int tries = 1; ; tries++) {
      int port;
      try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        port = free.getLocalPort();
      }
      try {
        run(
            shell,
            "%s start -s -w -D %s -l %3$s -o -p%4$s || { cat %3$s; false; }"
                .formatted(
                    quoted(programs.resolve("pg_ctl")),
                    quoted(home.resolve("data")),
                    quoted(home.resolve("log")),
                    port));
        return port;
      } catch (IOException perhapsTakenSince) {
        if (tries == PORT_TRIES) {
          throw perhapsTakenSince;
        }
      }
    }
  }

  /**
   * Takes the first locale that this machine has. What matters most to a plan is whether it is C,
   * under which alone a plain index serves a LIKE, and C.UTF-8 isn't.
   */
  private static void createDatabase(
      Statement statement, OfServer production, Consumer<String> notices) throws SQLException {
    String libc =
        "LC_COLLATE %s LC_CTYPE %s"
            .formatted(Quotes.literal(production.collate()), Quotes.literal(production.ctype()));
    String provider =
        switch (production.provider()) {
          case "i" -> " LOCALE_PROVIDER icu ICU_LOCALE " + Quotes.literal(production.locale());
          case "b" ->
              " LOCALE_PROVIDER builtin BUILTIN_LOCALE " + Quotes.literal(production.locale());
          default -> "";
        };
    String encoding = "ENCODING " + Quotes.literal(production.encoding()) + " ";
    List<String> choices = new ArrayList<>(List.of(encoding + libc + provider));
    if (!provider.isEmpty()) {
      choices.add(encoding + provider);
    }
    if (!provider.isEmpty() || !production.collate().matches("C|POSIX")) {
      choices.addAll(List.of("LOCALE 'en_US.UTF-8'", "LOCALE 'C.UTF-8'"));
    }
    for (String choice : choices) {
      try {
        statement.execute("CREATE DATABASE copy TEMPLATE template0 " + choice);
        return;
      } catch (SQLException notOnThisMachine) {
        // The next choice plans alike, since histograms are sorted again.
      }
    }
    statement.execute("CREATE DATABASE copy TEMPLATE template0");
    notices.accept(
        "This machine lacks the locale %s, so the copy has C, and may use an index for a LIKE where production can't."
            .formatted(production.collate()));
  }

  private static void configure(
      Statement statement, OfServer production, Consumer<String> notices) {
    List<String> refused = new ArrayList<>();
    for (Map.Entry<String, String> setting : new TreeMap<>(production.settings()).entrySet()) {
      try {
        statement.execute(
            "SELECT set_config(%s, %s, false); ALTER DATABASE copy SET %s FROM CURRENT; RESET ALL"
                .formatted(
                    Quotes.literal(setting.getKey()),
                    Quotes.literal(setting.getValue()),
                    Quotes.name(setting.getKey())));
      } catch (SQLException e) {
        refused.add(setting.getKey());
      }
    }
    if (!refused.isEmpty()) {
      notices.accept("The copy's PostgreSQL can't take production's " + String.join(", ", refused));
    }
  }

  private static String run(List<String> shell, String command) throws IOException {
    List<String> words = new ArrayList<>(shell);
    words.add(command);
    return Commands.run(words);
  }

  private static String quoted(Path path) {
    return "'" + path.toString().replace("'", "'\\''") + "'";
  }
}
