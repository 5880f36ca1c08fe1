package dev.plancast;

import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListenerTest {

  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);

  @Test
  void hearsTheStatementItsEstimateItsVerdictAndItsCaller() throws SQLException {
    String sql = "SELECT id FROM item WHERE kind = 'common' AND id < ? /*route='%2Fa'*/";
    try (EstimatingConnection db = DB.connect("plancast.caller=true");
        PreparedStatement statement = db.prepareStatement(sql)) {
      Heard heard = Heard.on(db);
      statement.setInt(1, 5);
      statement.execute();

      Execution execution = heard.executions.get(0);
      assertThat(execution.sql()).isEqualTo(sql);
      assertThat(execution.maskedSql()).isEqualTo("SELECT id FROM item WHERE kind = ? AND id < ?");
      assertThat(execution.values()).containsExactly(5);
      assertThat(execution.tags()).isEqualTo(Map.of("route", "/a"));
      assertThat(execution.estimate()).isPresent().isEqualTo(db.lastEstimate());
      assertThat(execution.verdict()).isEqualTo(Verdict.ALLOWED);
      assertThat(execution.overheadMillis()).isPositive();
      assertThat(execution.caller().orElseThrow().getClassName()).isEqualTo(getClass().getName());
    }
  }

  @Test
  void outcomeCountsTheRowsAndSaysWhetherThatIsAll() throws SQLException {
    try (EstimatingConnection db = DB.connect("");
        Statement statement = db.createStatement()) {
      Heard heard = Heard.on(db);
      readAll(statement.executeQuery("SELECT * FROM item WHERE id <= 30"));
      statement.executeQuery("SELECT * FROM item").next();
      statement.execute("UPDATE item SET price = price WHERE id <= 4");
      statement.addBatch("INSERT INTO note DEFAULT VALUES");
      statement.addBatch("INSERT INTO note (body) VALUES ('a'), ('b')");
      statement.executeBatch();
      statement.setMaxRows(5);
      readAll(statement.executeQuery("SELECT * FROM item"));
      statement.execute("SET work_mem = '8MB'");

      assertThat(heard.outcomes)
          .map(Outcome::rows, Outcome::complete)
          .containsExactly(
              tuple(30L, true),
              tuple(1L, false),
              tuple(4L, true),
              tuple(3L, true),
              tuple(5L, false));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void outcomeIncludesTheTimeOfACursorsLaterFetches(boolean looksAhead) throws SQLException {
    try (EstimatingConnection db = DB.connect("defaultRowFetchSize=2");
        Statement statement = db.createStatement()) {
      Heard heard = Heard.on(db);
      db.setAutoCommit(false);
      ResultSet result =
          statement.executeQuery("SELECT pg_sleep(0.02 * (i / 5)) FROM generate_series(1, 6) i");
      for (int row = 1; result.next(); row++) {
        if (looksAhead) {
          assertThat(result.isLast()).isEqualTo(row == 6);
        }
      }

      assertThat(heard.outcomes.get(0).millis()).isGreaterThanOrEqualTo(40);
    }
  }

  @Test
  void failureAndAResultLeftOpenAreReportedToo() throws SQLException {
    Heard heard;
    try (EstimatingConnection db = DB.connect("")) {
      heard = Heard.on(db);
      assertThatThrownBy(() -> execute(db, "SELECT 1 / (id - 7) FROM item"))
          .hasMessageContaining("zero");
      db.createStatement().executeQuery(LOOKUP);
    }

    assertThat(heard.outcomes)
        .map(outcome -> outcome.failure().map(SQLException::getSQLState).orElse("none"))
        .containsExactly("22012", "none");
  }

  @Test
  void listenerThatThrowsHarmsNothing() throws SQLException {
    try (EstimatingConnection db = DB.connect("plancast.listeners=" + Faulty.class.getName());
        CapturedLog log = new CapturedLog("dev.plancast")) {
      Heard heard = Heard.on(db);

      assertThat(value(db, LOOKUP)).isEqualTo("7");
      assertThat(heard.outcomes).hasSize(1);
      assertThat(log.lines).singleElement().asString().contains("Faulty threw");
    }
  }

  @Test
  void listenersOwnStatementsAreNotReportedToIt() throws SQLException {
    try (EstimatingConnection db = DB.connect("")) {
      Heard heard = Heard.on(db);
      db.addListener(
          new EstimateListener() {
            @Override
            public void onOutcome(Execution execution, Outcome outcome) {
              assertThatCode(() -> value(db, "SELECT set_config('app.heard', 'yes', false)"))
                  .doesNotThrowAnyException();
            }
          });
      value(db, LOOKUP);

      assertThat(heard.executions).hasSize(1);
      assertThat(value(db, "SHOW app.heard")).isEqualTo("yes");
    }
  }

  @Test
  void samplingThinsOutReportsButNeverTheGuard() throws SQLException {
    try (EstimatingConnection db = DB.connect("plancast.sample=0.5")) {
      Heard heard = Heard.on(db);
      for (int i = 0; i < 200; i++) {
        execute(db, LOOKUP);
      }
      assertThat(heard.executions).hasSizeBetween(40, 160);

      db.setClientInfo("plancast.rejectRows", "1");
      for (int i = 0; i < 50; i++) {
        GuardTest.refusal(db, LOOKUP);
      }
    }
  }

  @Test
  void micrometerGetsVerdictsErrorAndOverhead() throws SQLException {
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    PlancastDataSource source = new PlancastDataSource();
    source.setUrl(DB.url("plancast.rejectRows=500"));
    source.addListener(new MicrometerListener(registry));
    try (Connection db = source.getConnection()) {
      readAll(db.createStatement().executeQuery(LOOKUP));
      GuardTest.refusal(db, TestDatabase.RUNAWAY);
    }

    assertThat(registry.counter("plancast.statements", "verdict", "allowed").count()).isEqualTo(1);
    assertThat(registry.counter("plancast.statements", "verdict", "rejected").count()).isEqualTo(1);
    assertThat(registry.summary("plancast.error", "figure", "rows").totalAmount()).isEqualTo(1.0);
    assertThat(registry.timer("plancast.overhead").count()).isEqualTo(2);
  }

  private static void readAll(ResultSet result) throws SQLException {
    boolean more = true;
    while (more) {
      more = result.next();
    }
  }

  /** Throws at every chance. */
  public static final class Faulty implements EstimateListener {

    @Override
    public void onEstimate(Execution execution) {
      throw new IllegalStateException("a bug");
    }

    @Override
    public void onOutcome(Execution execution, Outcome outcome) {
      throw new AssertionError("another");
    }
  }
}
