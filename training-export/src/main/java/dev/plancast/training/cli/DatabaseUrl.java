package dev.plancast.training.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.plancast.training.UserError;
import dev.plancast.training.database.Server;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.postgresql.Driver;
import picocli.CommandLine.Model.CommandSpec;

/** Reads a JDBC URL or one of psql's, and fills its gaps from the PG variables as psql would. */
final class DatabaseUrl {

  /**
   * A password may hold any character, but it ends before the parameters, which may hold an @ too.
   */
  private static final Pattern LIBPQ =
      Pattern.compile(
          "postgres(?:ql)?://(?:([^:/?]*)(?::((?:(?!\\?\\w+=).)*))?@)?([^/?@]*)(?:/([^?]*))?(?:\\?(.*))?");

  /** A connection setting under its three names. */
  private record Setting(String variable, String libpq, String jdbc) {}

  private static final Setting[] SETTINGS = {
    new Setting("PGHOST", "host", "host"),
    new Setting("PGPORT", "port", "port"),
    new Setting("PGDATABASE", "dbname", "dbname"),
    new Setting("PGUSER", "user", "user"),
    new Setting("PGPASSWORD", "password", "password"),
    new Setting("PGOPTIONS", "options", "options"),
    new Setting("PGAPPNAME", "application_name", "ApplicationName"),
    new Setting("PGCONNECT_TIMEOUT", "connect_timeout", "connectTimeout"),
    new Setting("PGSSLMODE", "sslmode", "sslmode"),
    new Setting("PGSSLCERT", "sslcert", "sslcert"),
    new Setting("PGSSLKEY", "sslkey", "sslkey"),
    new Setting("PGSSLROOTCERT", "sslrootcert", "sslrootcert")
  };

  private DatabaseUrl() {}

  /** Returns the databases of these URLs or, without any, the one that the variables name. */
  static List<Server> resolve(List<String> urls, CommandSpec command) {
    Map<String, String> environment = Main.environment(command);
    Calls.require(
        command,
        !urls.isEmpty() || environment.containsKey("PGDATABASE"),
        "name a database with --url, or with PGDATABASE");
    return (urls.isEmpty() ? List.of("postgresql://") : urls)
        .stream().map(url -> parse(url, environment)).toList();
  }

  static Server parse(String url, Map<String, String> environment) {
    Map<String, String> settings = new HashMap<>();
    for (Setting setting : SETTINGS) {
      putIfGiven(settings, setting.jdbc(), environment.getOrDefault(setting.variable(), ""));
    }
    Matcher libpq = LIBPQ.matcher(url);
    String jdbc =
        libpq.matches() ? toJdbc(libpq, settings) : url.replaceFirst("^jdbc:plancast:", "jdbc:");
    settings.keySet().removeAll(Set.of("host", "port", "dbname"));
    // pgjdbc would take user:password@ for part of the host's name, and print it in its error.
    if (jdbc.matches("(?s)jdbc:postgresql://[^?]*@.*") || Driver.parseURL(jdbc, null) == null) {
      throw malformed();
    }
    return new Server(jdbc, Map.copyOf(settings));
  }

  /** Hides the passwords in a message that may quote a URL. */
  static String withoutPasswords(String message) {
    return message
        .replaceAll("(?i)(password=)[^&\\s']*", "$1***")
        .replaceAll("(://[^:/\\s]*:)\\S*@", "$1***@");
  }

  private static String toJdbc(Matcher url, Map<String, String> settings) {
    putIfGiven(settings, "user", part(url, 1));
    putIfGiven(settings, "password", part(url, 2));
    putIfGiven(settings, "host", part(url, 3));
    putIfGiven(settings, "dbname", part(url, 4));
    for (String pair : Optional.ofNullable(url.group(5)).orElse("").split("&", -1)) {
      String[] parts = pair.split("=", 2);
      String name =
          Arrays.stream(SETTINGS)
              .filter(setting -> setting.libpq().equals(parts[0]))
              .map(Setting::jdbc)
              .findFirst()
              .orElse(parts[0]);
      putIfGiven(settings, name, parts.length == 2 ? decode(parts[1]) : "");
    }
    String hosts = settings.getOrDefault("host", "localhost");
    if (hosts.startsWith("/")) {
      throw new UserError(
          "JDBC can't use the socket folder " + hosts + ": name a host, such as localhost");
    }
    String port = settings.getOrDefault("port", "5432");
    String database =
        settings.getOrDefault(
            "dbname", settings.getOrDefault("user", System.getProperty("user.name")));
    return Arrays.stream(hosts.split(",", -1))
        .map(
            host ->
                host.matches("[^\\[]*:.*:.*")
                    ? "[" + host + "]"
                    : host.startsWith(":") ? "localhost" + host : host)
        .map(host -> host.matches(".*:[^\\]]*") ? host : host + ":" + port)
        .collect(
            Collectors.joining(
                ",", "jdbc:postgresql://", "/" + URLEncoder.encode(database, UTF_8)));
  }

  private static String part(Matcher url, int group) {
    return url.group(group) == null ? "" : decode(url.group(group));
  }

  private static String decode(String text) {
    try {
      // A plus is itself in these URLs, not a space.
      return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      throw malformed();
    }
  }

  private static void putIfGiven(Map<String, String> settings, String name, String value) {
    if (!value.isEmpty()) {
      settings.put(name, value);
    }
  }

  // The URL stays out of the message: there is no telling which part of a bad one is a password.
  private static UserError malformed() {
    return new UserError(
        "that is not a PostgreSQL URL: write jdbc:postgresql://host:5432/database?user=name or postgresql://name@host:5432/database");
  }
}
