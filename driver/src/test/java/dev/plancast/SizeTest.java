package dev.plancast;

import static dev.plancast.GuardTest.refusal;
import static dev.plancast.TestDatabase.execute;
import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

class SizeTest {

  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);
  private static final String STRICT = "plancast.onFailure=reject";

  @Test
  void mostParametersThatPgjdbcTakesAreOrdinary() throws SQLException {
    String sql = "SELECT count(*) FROM item WHERE id IN (?" + ", ?".repeat(65_534) + ")";
    try (EstimatingConnection db = DB.connect(STRICT);
        PreparedStatement statement = db.prepareStatement(sql)) {
      db.setAutoCommit(false);
      execute(db, TestDatabase.LOOKUP);
      for (int i = 1; i <= 65_535; i++) {
        statement.setInt(i, i);
      }
      statement.execute();

      assertThat(db.lastEstimate().orElseThrow().rowsProcessed()).isGreaterThan(500);
    }
  }

  @Test
  void thousandPartitionsAreOrdinary() throws SQLException {
    DB.run(
        """
        CREATE TABLE wide (id int) PARTITION BY LIST (id);
        DO 'BEGIN FOR i IN 1..1000 LOOP
          EXECUTE format(''CREATE TABLE wide%s PARTITION OF wide FOR VALUES IN (%s)'', i, i);
        END LOOP; END'""");
    try (EstimatingConnection db = DB.connect(STRICT + "&options=-c jit%3Doff")) {
      execute(db, "SELECT * FROM wide");

      assertThat(db.lastEstimate().orElseThrow().nodes()).hasSize(1001);
    }
  }

  @Test
  void planPastTheLimitOfDepthIsLeftToOnFailure() throws SQLException {
    String deep = "SELECT * FROM (".repeat(1_001) + "SELECT 1" + " LIMIT 1) t".repeat(1_001);
    try (EstimatingConnection lenient = DB.connect("");
        Connection strict = DB.connect(STRICT)) {
      assertThat(TestDatabase.value(lenient, deep)).isEqualTo("1");
      assertThat(lenient.lastEstimate()).isEmpty();
      assertThat((Throwable) refusal(strict, deep)).hasMessageContaining("the limits of size");
    }
  }

  @Test
  void statementPastTheLimitIsLeftToOnFailure() throws SQLException {
    String huge = "SELECT 1 --" + "x".repeat(8_000_000);
    try (EstimatingConnection lenient = DB.connect("");
        Connection strict = DB.connect(STRICT)) {
      assertThat(TestDatabase.value(lenient, huge)).isEqualTo("1");
      assertThat(lenient.lastEstimate()).isEmpty();
      assertThat((Throwable) refusal(strict, huge))
          .hasMessageContaining("longer than 8000000 characters");
    }
  }
}
