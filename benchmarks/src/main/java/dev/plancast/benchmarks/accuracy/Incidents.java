package dev.plancast.benchmarks.accuracy;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.EstimatingConnection;
import java.sql.SQLException;
import java.util.List;

/** Judges statements that a comment marks as harmless or ruinous. None of them is run. */
final class Incidents {
  /** The kind of incident may follow, inside the comment. */
  private static final String PASS = "/* pass ";

  private static final double LIMIT_MILLIS = 200;
  private static final int SHOWN_LENGTH = 300;

  private Incidents() {}

  static boolean areMarked(List<String> statements) {
    return statements.stream().anyMatch(sql -> sql.contains(PASS));
  }

  static void print(String database, EstimatingConnection driver, List<String> statements)
      throws SQLException {
    int harmless = 0;
    int refused = 0;
    int passed = 0;
    for (String sql : statements) {
      double millis = driver.estimate(sql).millis();
      boolean shouldPass = sql.contains(PASS);
      harmless += shouldPass ? 1 : 0;
      if (shouldPass == (millis >= LIMIT_MILLIS)) {
        refused += shouldPass ? 1 : 0;
        passed += shouldPass ? 0 : 1;
        System.err.println(
            "Wrong at "
                + number(millis)
                + " ms: "
                + sql.substring(0, Math.min(sql.length(), SHOWN_LENGTH)));
      }
    }
    header("`" + database + "` at a limit of 200 ms", "Harmless refused", "Ruinous passed");
    row(refused + " of " + harmless, passed + " of " + (statements.size() - harmless));
  }
}
