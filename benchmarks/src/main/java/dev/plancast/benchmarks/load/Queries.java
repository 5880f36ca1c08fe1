package dev.plancast.benchmarks.load;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Runs a query as an application would. */
final class Queries {

  private Queries() {}

  /** Reads every row, and returns the first one's first value. */
  static String first(Connection connection, String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, values[i]);
      }
      String first = "no rows";
      try (ResultSet result = statement.executeQuery()) {
        while (result.next()) {
          first = result.isFirst() ? String.valueOf(result.getString(1)) : first;
        }
      }
      return first;
    }
  }
}
