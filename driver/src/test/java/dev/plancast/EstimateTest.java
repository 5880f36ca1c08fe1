package dev.plancast;

import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.RUNAWAY;
import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EstimateTest {

  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);

  private EstimatingConnection db;

  @BeforeEach
  void connect() throws SQLException {
    db = DB.connect("");
  }

  @AfterEach
  void close() throws SQLException {
    db.close();
  }

  @Test
  void everyFieldIsFilled() throws SQLException {
    Estimate estimate = db.estimate("SELECT count(*) FROM item WHERE kind = ?", "common");

    assertThat(estimate.rows()).isEqualTo(1);
    assertThat(estimate.rowsProcessed()).isGreaterThan(500);
    assertThat(estimate.millisLow()).isPositive();
    assertThat(estimate.millis()).isBetween(estimate.millisLow(), estimate.millisHigh());
    assertThat(estimate.source()).isEqualTo(Estimate.Source.BUILTIN);
    assertThat(estimate.plannerRows()).isEqualTo(1);
    assertThat(estimate.plannerCost()).isPositive();
    assertThat(estimate.nodes())
        .map(node -> node.depth() + " " + node.type() + " " + node.relation())
        .containsExactly("0 Aggregate ", "1 Seq Scan item");
  }

  @Test
  void estimatingRunsNothing() throws SQLException {
    db.estimate("DELETE FROM item; INSERT INTO note (body) VALUES (?)", "x");

    assertThat(DB.value("SELECT count(*) FROM item")).isEqualTo("2000");
    assertThat(DB.value("SELECT is_called FROM note_id_seq")).isEqualTo("f");
  }

  @Test
  void preparedStatementIsEstimatedWithItsValuesAtEachExecute() throws SQLException {
    try (PreparedStatement statement = db.prepareStatement("SELECT * FROM item WHERE kind = ?")) {
      assertThat(db.lastEstimate()).isEmpty();
      for (int i = 0; i < 8; i++) {
        statement.setString(1, i % 2 == 0 ? "rare" : "common");
        statement.execute();
        assertThat(db.lastEstimate().orElseThrow().plannerRows()).isEqualTo(i % 2 == 0 ? 1 : 1999);
      }
    }
  }

  @Test
  void clientInfoShowsPlainNumbersInAnyLocale() throws SQLException {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      Estimate estimate = db.estimate("SELECT 1 FROM item a, item b, item c");
      Properties info = db.getClientInfo();

      assertThat(info).containsKey("ApplicationName").hasSize(9);
      assertThat(info.getProperty("plancast.plannerRows")).isEqualTo("8000000000");
      assertThat(info.getProperty("plancast.source")).isEqualTo(estimate.source().toString());
      assertThat(db.getClientInfo("plancast.millis")).matches("\\d+(\\.\\d+)?");
      assertThat(Double.valueOf(db.getClientInfo("plancast.millis"))).isEqualTo(estimate.millis());
    } finally {
      Locale.setDefault(before);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"BEGIN", "SET work_mem = '8MB'", "CREATE TEMP TABLE t (x int)"})
  void statementsWithoutQueryClearTheLastEstimate(String sql) throws SQLException {
    execute(db, LOOKUP);
    assertThat(db.lastEstimate()).isPresent();

    execute(db, sql);

    assertThat(db.lastEstimate()).isEmpty();
    assertThat(db.getClientInfo("plancast.rows")).isNull();
  }

  @Test
  void planningSeesTheSessionsOwnUncommittedTables() throws SQLException {
    db.setAutoCommit(false);
    execute(db, "CREATE TEMP TABLE mine AS SELECT generate_series(1, 321) AS n");
    execute(db, "ANALYZE mine");
    execute(db, "SELECT * FROM mine");

    assertThat(db.lastEstimate().orElseThrow().plannerRows()).isEqualTo(321);
  }

  @Test
  void badStatementGetsTheServersErrorAndLeavesTheTransactionUsable() throws SQLException {
    db.setAutoCommit(false);
    execute(db, LOOKUP);

    assertThatThrownBy(() -> db.estimate("SELECT * FROM missing"))
        .hasFieldOrPropertyWithValue("SQLState", "42P01");
    assertThat(value(db, "SELECT 5")).isEqualTo("5");
  }

  @Test
  void whatHasNoPlanSaysSo() {
    assertThatThrownBy(() -> db.estimate("CALL p()"))
        .hasMessageContaining("call statement has no plan")
        .hasFieldOrPropertyWithValue("SQLState", "54L02");
    assertThatThrownBy(() -> db.estimate("COMMIT")).hasMessageContaining("runs no query");
    assertThatThrownBy(() -> db.estimate("SELECT ?, ?", 1)).hasMessageContaining("2 placeholders");
  }

  @Test
  void manyPlansAreScoredInOneCall() throws SQLException {
    String small = DB.value("EXPLAIN (FORMAT JSON) " + LOOKUP);
    String large = DB.value("EXPLAIN (FORMAT JSON) " + RUNAWAY);

    assertThat(db.estimatePlans(List.of(small, large, small)))
        .map(Estimate::plannerRows)
        .containsExactly(1.0, 4e6, 1.0);
    assertThatThrownBy(() -> db.estimatePlans(List.of(small, "{")))
        .hasMessageContaining("Plan 2 can't be read");
  }

  @Test
  void limitBoundsTheRows() throws SQLException {
    assertThat(db.estimate(RUNAWAY + " LIMIT ?", 12).rows()).isEqualTo(12);
    assertThat(db.estimate(RUNAWAY + " FETCH FIRST 3 ROWS ONLY").rows()).isEqualTo(3);
  }

  @Test
  void maxRowsBoundsTheRowsAndTheTime() throws SQLException {
    double whole = db.estimate(RUNAWAY).millis();
    try (Statement statement = db.createStatement()) {
      statement.setMaxRows(10);
      statement.execute(RUNAWAY);
    }

    assertThat(db.lastEstimate().orElseThrow().rows()).isEqualTo(10);
    assertThat(db.lastEstimate().orElseThrow().millis()).isLessThan(whole / 100);
  }

  @Test
  void questionMarksAndEscapesMeanWhatTheyDoToPgjdbc() throws SQLException {
    execute(db, "SELECT {fn ucase(kind)} FROM item WHERE to_jsonb(kind) ? 'rare'");
    assertThat(db.lastEstimate()).isPresent();

    assertThat(db.estimate("SELECT 1 WHERE ?::jsonb ?? 'a'", "{\"a\": 1}").rows()).isEqualTo(1);
  }
}
