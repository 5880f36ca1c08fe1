package dev.plancast.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;

/** Plays one random script on two URLs of a scratch database, and compares all that was seen. */
public final class Differential {

  private static final int STEPS = 200;

  private Differential() {}

  /** Fails at the first difference, and shows the few lines that led up to it. */
  public static void assertSame(String plainUrl, String plancastUrl, long seed)
      throws SQLException {
    List<String> expected = play(plainUrl, plainUrl, seed);
    List<String> actual = play(plainUrl, plancastUrl, seed);
    int line = 0;
    while (line < Math.min(actual.size(), expected.size()) - 1
        && actual.get(line).equals(expected.get(line))) {
      line++;
    }
    int from = Math.max(0, line - 8);
    assertThat(String.join("\n", actual.subList(from, line + 1)))
        .as("seed %d", seed)
        .isEqualTo(String.join("\n", expected.subList(from, line + 1)));
    assertThat(actual).hasSameSizeAs(expected);
  }

  private static List<String> play(String plainUrl, String url, long seed) throws SQLException {
    // With this option, pgjdbc would have the server parse the whole schema before any of it runs.
    String setUpUrl = plainUrl.replace("prepareThreshold=-1", "");
    try (Connection connection = DriverManager.getConnection(setUpUrl)) {
      connection.createStatement().execute(Texts.SCHEMA);
    }
    try (Connection connection = DriverManager.getConnection(url)) {
      return new RandomScript(connection, seed).play(STEPS);
    }
  }
}
