package dev.plancast.training.copy;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Short ways to send statements to the copy. For one thread. */
record CopyQueries(Connection connection) {
  interface RowMapper<T> {
    T map(ResultSet row) throws SQLException;
  }

  /** Runs text in which a question mark is no placeholder. */
  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      statement.execute(sql);
    }
  }

  /** Returns the first value of such a statement's result. */
  String value(String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(sql)) {
      row.next();
      return row.getString(1);
    }
  }

  <T> List<T> list(String sql, RowMapper<T> mapper, @Nullable Object... values)
      throws SQLException {
    List<T> mapped = new ArrayList<>();
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, values[i]);
      }
      if (statement.execute()) {
        for (ResultSet rows = statement.getResultSet(); rows.next(); ) {
          mapped.add(mapper.map(rows));
        }
      }
    }
    return mapped;
  }

  List<String> texts(String sql, @Nullable Object... values) throws SQLException {
    return list(sql, row -> row.getString(1), values);
  }
}
