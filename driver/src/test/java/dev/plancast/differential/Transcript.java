package dev.plancast.differential;

import java.sql.BatchUpdateException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** All that an application could see of a script, line by line. */
final class Transcript {

  final List<String> lines = new ArrayList<>();

  void note(Object value) {
    lines.add(Arrays.deepToString(new Object[] {value}));
  }

  void rows(ResultSet result) throws SQLException {
    int columns = result.getMetaData().getColumnCount();
    while (result.next()) {
      List<String> row = new ArrayList<>();
      for (int i = 1; i <= columns; i++) {
        Object value = result.getObject(i);
        row.add(Arrays.deepToString(new Object[] {value}));
      }
      note(row);
    }
  }

  /** Notes every result of an execute. */
  void results(Statement statement, boolean first) throws SQLException {
    for (boolean rows = first;
        rows || statement.getUpdateCount() != -1;
        rows = statement.getMoreResults()) {
      if (rows) {
        rows(statement.getResultSet());
      } else {
        note(statement.getUpdateCount());
      }
    }
  }

  void warnings(SQLWarning first) {
    for (SQLWarning warning = first; warning != null; warning = warning.getNextWarning()) {
      note("warning " + warning.getSQLState() + " " + warning.getMessage());
    }
  }

  void failure(SQLException first) {
    for (SQLException e = first; e != null; e = e.getNextException()) {
      // PL/pgSQL words an error's context differently the first time that it meets an expression.
      String message = e.getMessage().replaceAll("SQL expression \".*\"\\s+", "");
      note(e.getClass().getName() + " " + e.getSQLState() + " " + message);
      if (e instanceof BatchUpdateException batch) {
        note(batch.getUpdateCounts());
      }
    }
  }
}
