package dev.plancast.training.database;

import dev.plancast.training.UserError;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.postgresql.Driver;

/**
 * A database that the user named. Immutable. Its text form holds no password.
 *
 * @param url a {@code jdbc:postgresql:} URL
 * @param defaults the connection properties to use where the URL gives none
 */
public record Server(String url, Map<String, String> defaults) {

  public Properties properties() {
    Properties properties = new Properties();
    properties.setProperty("ApplicationName", "plancast");
    properties.setProperty("loginTimeout", "30");
    properties.putAll(defaults);
    return properties;
  }

  /** Connects through plain pgjdbc, or says why that failed and what to check. */
  public Connection connect() {
    try {
      return open();
    } catch (SQLException e) {
      throw refusal(e);
    }
  }

  Connection open() throws SQLException {
    return new Driver().connect(url, properties());
  }

  /** Returns what the user should know before many queries are run here. */
  public List<String> warnings() {
    try (Connection connection = connect()) {
      return Safeguards.of(connection).warnings();
    } catch (SQLException e) {
      throw new UserError(loss(e), e);
    }
  }

  /** Explains a failed attempt to connect. */
  public UserError refusal(SQLException e) {
    String state = String.valueOf(e.getSQLState());
    String advice =
        state.startsWith("28") || state.equals("08004")
            ? "check the user and the password (in the URL, PGPASSWORD or ~/.pgpass)"
            : state.equals("3D000")
                ? "check the database's name"
                : "check the host and the port, and that the server is up";
    String reason =
        state.equals("08001") && e.getCause() != null ? cause(e.getCause()) : SqlErrors.reason(e);
    return new UserError("can't connect to " + this + " (" + reason + "): " + advice);
  }

  /** Words a connection that broke. */
  public String loss(SQLException e) {
    return "lost the connection to " + this + " (" + SqlErrors.reason(e) + ")";
  }

  @Override
  public String toString() {
    return url.replaceFirst("^jdbc:postgresql:(//)?", "").replaceFirst("(?s)[?;].*", "");
  }

  private static String cause(Throwable cause) {
    return cause instanceof UnknownHostException
        ? "unknown host"
        : String.valueOf(cause.getMessage());
  }
}
