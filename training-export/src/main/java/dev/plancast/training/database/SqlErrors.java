package dev.plancast.training.database;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Set;
import java.util.regex.Pattern;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** What to make of a statement that failed, and how to go on after it. */
public final class SqlErrors {

  private static final String CANCELED = "57014";
  private static final String SYNTAX = "42601";
  private static final String BAD_VALUE = "22";
  private static final String RAISED = "P0";
  private static final Pattern NEAR_A_WORD = Pattern.compile("near \"[^'$\"]+\"$");
  private static final Pattern QUOTED = Pattern.compile("(?s)\".*\"");

  private SqlErrors() {}

  /** Returns an error's first line, without the position, the hints and any value. */
  public static String reason(SQLException e) {
    ServerErrorMessage sent =
        e instanceof PSQLException error ? error.getServerErrorMessage() : null;
    String message = String.valueOf(sent == null ? e.getMessage() : sent.getMessage());
    String state = String.valueOf(e.getSQLState());
    if (state.startsWith(RAISED)) {
      return "a function raised an error";
    }
    boolean quotesValue =
        state.startsWith(BAD_VALUE)
            || (state.equals(SYNTAX) && !NEAR_A_WORD.matcher(message).find());
    return (quotesValue ? QUOTED.matcher(message).replaceFirst("?") : message)
        .lines()
        .findFirst()
        .orElse("");
  }

  /** Returns the error of a query that ran out of time between two fetches. */
  static SQLException timeout() {
    return new SQLException("canceling statement due to statement timeout", CANCELED);
  }

  /** Tells whether a timeout or a request stopped the statement. */
  public static boolean isCancel(SQLException e) {
    return CANCELED.equals(e.getSQLState());
  }

  /** Tells whether the server found no function, table or type of some name. */
  public static boolean isUnknownName(SQLException e) {
    return Set.of("42883", "42P01", "42704").contains(String.valueOf(e.getSQLState()));
  }

  /** Tells, after an error, whether the connection went with it. */
  public static boolean isLost(Connection connection) {
    try {
      return connection.isClosed();
    } catch (SQLException e) {
      return true;
    }
  }

  /** Ends a transaction that has a statement timeout, unless the connection is lost. */
  public static void rollBack(Connection connection) throws SQLException {
    try {
      if (!isLost(connection) && !connection.getAutoCommit()) {
        connection.rollback();
      }
    } catch (SQLException e) {
      // A timeout that fires as a query ends can land on the rollback instead.
      if (!isCancel(e)) {
        throw e;
      }
      connection.rollback();
    }
  }
}
