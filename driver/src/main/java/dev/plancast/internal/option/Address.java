package dev.plancast.internal.option;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;

/** A URL and its properties, parted into plancast's options and what pgjdbc gets. Immutable. */
public final class Address {

  public static final String PLANCAST = "jdbc:plancast:";
  public static final String PLANCAST_POSTGRESQL = PLANCAST + "postgresql:";

  private static final String POSTGRESQL = "jdbc:postgresql:";
  private static final Pattern SERVER =
      Pattern.compile(POSTGRESQL + "(?!.*(?i:password)=)(//|//[^/@]*/[^/]*|(?!/).*)");
  private static final Driver PGJDBC = new Driver();

  private final String server;
  private final String url;
  private final Properties properties = new Properties();
  private final Map<String, String> options;

  private Address(String pgUrl, Properties info) throws SQLException {
    options = Options.among(info);
    for (String name : info.stringPropertyNames()) {
      if (!name.startsWith(Option.PREFIX)) {
        properties.setProperty(name, info.getProperty(name));
      }
    }
    String[] halves = pgUrl.split("\\?", 2);
    StringJoiner kept = new StringJoiner("&", "?", "").setEmptyValue("");
    for (String pair : halves.length == 1 ? new String[0] : halves[1].split("&", -1)) {
      String[] sides = pair.split("=", 2);
      if (pair.startsWith(Option.PREFIX)) {
        options.put(sides[0], sides.length == 1 ? "" : decode(sides[0], sides[1]));
      } else {
        kept.add(pair);
      }
    }
    server = halves[0];
    url = server + kept;
  }

  /** Reads a URL with either driver's prefix. Its options come before those of the properties. */
  public static Address of(String url, @Nullable Properties info) throws SQLException {
    String pgUrl = url.startsWith(PLANCAST) ? "jdbc:" + url.substring(PLANCAST.length()) : url;
    if (!pgUrl.startsWith(POSTGRESQL)) {
      throw malformed();
    }
    return new Address(pgUrl, info == null ? new Properties() : info);
  }

  /** Reads a URL, with what a data source adds to it. */
  public static Address of(
      String url, @Nullable String user, @Nullable String password, int loginTimeout)
      throws SQLException {
    Properties info = new Properties();
    if (user != null) {
      info.setProperty("user", user);
    }
    if (password != null) {
      info.setProperty("password", password);
    }
    if (loginTimeout > 0) {
      info.setProperty("loginTimeout", Integer.toString(loginTimeout));
    }
    return of(url, info);
  }

  public Map<String, String> options() {
    return Map.copyOf(options);
  }

  /** Opens a plain pgjdbc connection. */
  public Connection connect() throws SQLException {
    // pgjdbc would put a bad URL into its log and its error, password and all.
    if (!SERVER.matcher(server).matches()
        || Driver.parseURL(server, properties) == null
        || Driver.parseURL(url, properties) == null) {
      throw malformed();
    }
    return Objects.requireNonNull(PGJDBC.connect(url, properties));
  }

  /**
   * Returns pgjdbc's {@code options} property, such as {@code -c app.tenant=7}, or an empty text.
   */
  public String startupOptions() {
    Properties all = Driver.parseURL(url, properties);
    return all == null ? "" : all.getProperty("options", "");
  }

  /** Describes pgjdbc's own options to a SQL tool. */
  public List<DriverPropertyInfo> describe() {
    return List.of(PGJDBC.getPropertyInfo(url, properties));
  }

  private static String decode(String name, String value) throws SQLException {
    try {
      return URLDecoder.decode(value, StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw Options.invalid(name + " has a stray % in the URL: write it as %25");
    }
  }

  private static SQLException malformed() {
    return Options.invalid(
        "The URL is malformed. It must read "
            + PLANCAST_POSTGRESQL
            + "//HOST:PORT/DATABASE?user=NAME&OPTION=VALUE, with each value percent-encoded");
  }
}
