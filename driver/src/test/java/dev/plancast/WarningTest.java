package dev.plancast;

import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.execute;
import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WarningTest {

  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);

  @Test
  void warningsAreOptIn() throws SQLException {
    try (Connection db = DB.connect("");
        Statement statement = db.createStatement()) {
      statement.execute("SELECT * FROM item");

      assertThat(states(statement.getWarnings())).isEmpty();
      assertThat(states(db.getWarnings())).isEmpty();
    }
  }

  @Test
  void warningGoesToTheStatementAndTheConnectionAndCarriesTheEstimate() throws SQLException {
    try (EstimatingConnection db = DB.connect("plancast.warnRows=500");
        Statement statement = db.createStatement()) {
      statement.execute("SELECT * FROM item");

      for (SQLWarning warning : List.of(statement.getWarnings(), db.getWarnings())) {
        assertThat(states(warning)).containsExactly("01L01");
        assertThat(warning.getMessage()).contains("plancast.warnRows=500");
        assertThat(db.lastEstimate()).contains(((EstimateWarning) warning).estimate());
      }
      statement.execute(LOOKUP);
      assertThat(states(statement.getWarnings())).isEmpty();
      assertThat(states(db.getWarnings())).containsExactly("01L01");
    }
  }

  @Test
  void connectionsChainStaysBoundedAndKeepsPgjdbcsOwn() throws SQLException {
    try (Connection db = DB.connect("plancast.warnMillis=0")) {
      db.setClientInfo("Unknown", "to pgjdbc");
      for (int i = 0; i < 200; i++) {
        execute(db, LOOKUP);
        db.getWarnings();
      }

      assertThat(states(db.getWarnings())).hasSize(33).containsOnlyOnce("0A000");
      db.clearWarnings();
      assertThat(states(db.getWarnings())).isEmpty();
    }
  }

  private static List<String> states(SQLWarning first) {
    List<String> states = new ArrayList<>();
    for (SQLWarning warning = first; warning != null; warning = warning.getNextWarning()) {
      states.add(warning.getSQLState());
    }
    return states;
  }
}
