package dev.plancast;

import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.execute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CostLogTest {

  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);

  private final CapturedLog log = new CapturedLog("dev.plancast.cost");

  @AfterEach
  void close() {
    log.close();
  }

  @Test
  void onlyStatementsAtTheThresholdAreLogged() throws SQLException {
    try (Connection db = DB.connect("plancast.logMillis=60000")) {
      execute(db, LOOKUP);
      execute(db, "SELECT 1 FROM item a, item b, item c, item d WHERE now() IS NULL");
    }

    assertThat(log.lines)
        .singleElement()
        .asString()
        .matches(
            "INFO Estimated .* ms and .* rows \\(.*\\), took .* ms and at least 0 rows: SELECT.*");
  }

  @Test
  void valuesLiteralsAndCommentsStayOut() throws SQLException {
    try (Connection db = DB.connect("plancast.logMillis=0&plancast.rejectRows=500")) {
      search(db, "SELECT $$secret$$, E'secret', 31337 FROM item WHERE code = ? -- secret");
      assertThatThrownBy(() -> execute(db, "SELECT 'secret'::int")).hasMessageContaining("secret");
      assertThatThrownBy(() -> execute(db, "SELECT 'secret")).hasMessageContaining("secret");
      GuardTest.refusal(db, "SELECT * FROM item WHERE kind <> 'secret'");
    }

    assertThat(log.lines).hasSize(4).noneMatch(line -> line.matches(".*(secret|31337).*"));
    assertThat(log.lines.get(1)).contains("Not estimated, failed with state 22P02");
    assertThat(log.lines.get(3)).startsWith("WARNING Refused: ");
  }

  @Test
  void valuesAppearOnRequestAndStayOnOneLine() throws SQLException {
    try (Connection db = DB.connect("plancast.logMillis=0&plancast.logValues=true")) {
      search(db, "SELECT 31337 FROM item\nWHERE code = ?");
    }

    assertThat(log.lines.get(0))
        .endsWith("SELECT 31337 FROM item\\nWHERE code = ? with [secret\\nSEVERE {0}]");
  }

  private static void search(Connection db, String sql) throws SQLException {
    try (PreparedStatement statement = db.prepareStatement(sql)) {
      statement.setString(1, "secret\nSEVERE {0}");
      statement.execute();
    }
  }
}
