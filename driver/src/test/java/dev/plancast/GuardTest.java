package dev.plancast;

import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.RUNAWAY;
import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GuardTest {

  private static final TestDatabase DB =
      TestDatabase.create(
          TestDatabase.SHOP
              + "; CREATE PROCEDURE nothing() LANGUAGE sql AS ''"
              + "; CREATE TABLE event AS SELECT '2020-01-01'::timestamp AS at FROM item; ANALYZE");

  @Test
  void refusalSaysWhatWasPredictedWhichLimitItMetAndWhereTheCostLies() throws SQLException {
    try (EstimatingConnection db = DB.connect("plancast.rejectMillis=5")) {
      QueryRejectedException refusal = refusal(db, RUNAWAY);

      assertThat(refusal.getSQLState()).isEqualTo("54L01");
      assertThat(refusal.getErrorCode()).isZero();
      assertThat((Throwable) refusal.getNextException()).isNull();
      assertThat(refusal.estimate()).isPresent().isEqualTo(db.lastEstimate());
      assertThat(refusal.getMessage())
          .containsPattern("estimated at [\\d,.]+ ms and [\\d,]+ rows")
          .contains("meets plancast.rejectMillis=5", "The costliest step is ")
          .contains("The cause is a join of item with item without a condition");
    }
  }

  @Test
  void refusalSurvivesSerialization() throws Exception {
    try (EstimatingConnection db = DB.connect("plancast.rejectRows=1")) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      new ObjectOutputStream(bytes).writeObject(refusal(db, RUNAWAY));
      Object copy =
          new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();

      assertThat(((QueryRejectedException) copy).estimate()).isEqualTo(db.lastEstimate());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE item SET price = -1",
        "WITH u AS (UPDATE item SET price = -1 RETURNING id) SELECT count(*) FROM u",
        "WITH u AS (UPDATE item SET price = -1) SELECT 1 LIMIT 0",
        "WITH u AS (UPDATE item SET price = -1) INSERT INTO note (body) VALUES ('first')",
        "INSERT INTO note (body) VALUES ('first'); UPDATE item SET price = -1",
        "BEGIN; UPDATE item SET price = -1; COMMIT",
        "UPDATE item SET price = -1; CALL nothing()",
        "/* why */ -- not\n (SELECT * FROM item)",
        "WITH all_items AS (SELECT * FROM item) TABLE all_items",
        "EXPLAIN ANALYZE UPDATE item SET price = -1",
        "EXPLAIN (BUFFERS, ANALYZE true) UPDATE item SET price = -1",
        "CREATE TEMP TABLE copied AS SELECT * FROM item",
        "CREATE MATERIALIZED VIEW copied AS SELECT * FROM item",
        "SELECT * INTO copied FROM item",
        "DECLARE c CURSOR WITH HOLD FOR SELECT * FROM item",
        "COPY (SELECT * FROM item) TO STDOUT",
        "EXECUTE everything(0, 'x')"
      })
  void refusedWorkChangesNothingAndLeavesTheTransactionUsable(String sql) throws SQLException {
    try (Connection db = DB.connect("plancast.rejectRows=500")) {
      execute(db, "PREPARE everything(int, text) AS SELECT * FROM item");
      db.setAutoCommit(false);
      execute(db, LOOKUP);

      assertThat(refusal(db, sql).getSQLState()).isEqualTo("54L01");
      assertThat(value(db, "SELECT count(*) FROM item WHERE price < 0")).isEqualTo("0");
      assertThat(value(db, "SELECT count(*) FROM note")).isEqualTo("0");
    }
  }

  @Test
  void limitIsMetAtItsValue() throws SQLException {
    try (Connection at = DB.connect("plancast.rejectRows=10");
        Connection above = DB.connect("plancast.rejectRows=10.5")) {
      assertThat((Throwable) refusal(at, RUNAWAY + " LIMIT 10"))
          .hasMessageContaining("rejectRows=10");
      assertThat(value(above, RUNAWAY + " LIMIT 10")).isNotNull();
    }
  }

  @Test
  void boundChoosesTheTimeThatIsCompared() throws SQLException {
    Estimate estimate;
    try (EstimatingConnection db = DB.connect("")) {
      estimate = db.estimate(LOOKUP);
    }
    String at = "&plancast.rejectMillis=" + estimate.millis();
    String above = "&plancast.rejectMillis=" + estimate.millisHigh();
    try (Connection low = DB.connect("plancast.bound=low" + at);
        Connection point = DB.connect("plancast.bound=point" + above);
        Connection high = DB.connect("plancast.bound=high" + above)) {
      assertThat(value(low, LOOKUP)).isEqualTo("7");
      assertThat(value(point, LOOKUP)).isEqualTo("7");
      assertThat((Throwable) refusal(high, LOOKUP)).hasMessageContaining("whose upper bound meets");
    }
  }

  @Test
  void batchIsJudgedWholeBeforeAnyOfItRunsAndThenCleared() throws SQLException {
    try (Connection db = DB.connect("plancast.rejectRows=500");
        PreparedStatement update =
            db.prepareStatement("UPDATE item SET price = -1 WHERE kind = ?")) {
      for (int i = 0; i < 100; i++) {
        update.setString(1, i == 77 ? "common" : "rare");
        update.addBatch();
      }

      assertThatThrownBy(update::executeBatch).isInstanceOf(QueryRejectedException.class);
      assertThat(update.executeBatch()).isEmpty();
      assertThat(DB.value("SELECT count(*) FROM item WHERE price < 0")).isEqualTo("0");
    }
  }

  @Test
  void batchIsJudgedByTheValuesThatWereBoundNotByTheirLaterState() throws SQLException {
    try (Connection db = DB.connect("plancast.rejectRows=500");
        PreparedStatement delete = db.prepareStatement("DELETE FROM event WHERE at < ?")) {
      Timestamp reused = Timestamp.valueOf("2021-01-01 00:00:00");
      delete.setTimestamp(1, reused);
      delete.addBatch();
      reused.setTime(0);

      assertThatThrownBy(delete::executeBatch).isInstanceOf(QueryRejectedException.class);
    }
  }

  @Test
  void refusalEndsTheStatementsEarlierResultAsAFailureWould() throws SQLException {
    try (Connection db = DB.connect("plancast.rejectRows=500");
        Statement statement = db.createStatement()) {
      ResultSet earlier = statement.executeQuery(LOOKUP);

      assertThatThrownBy(() -> statement.execute(RUNAWAY))
          .isInstanceOf(QueryRejectedException.class);
      assertThat(earlier.isClosed()).isTrue();
      assertThat(statement.getResultSet()).isNull();
    }
  }

  @Test
  void refusalLeavesAStatementThatClosesOnCompletionOpen() throws SQLException {
    try (Connection db = DB.connect("plancast.rejectRows=500");
        Statement statement = db.createStatement()) {
      statement.closeOnCompletion();
      statement.executeQuery(LOOKUP);
      assertThatThrownBy(() -> statement.execute(RUNAWAY))
          .isInstanceOf(QueryRejectedException.class);
      assertThat(statement.isClosed()).isFalse();
      statement.executeQuery(LOOKUP).close();
      assertThat(statement.isClosed()).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CALL nothing()",
        "DO 'BEGIN END'",
        "SET work_mem = '8MB'; SELECT 1",
        "CREATE TEMP TABLE t (x int); SELECT * FROM t",
        "SELECT set_config('search_path', 'public', false); SELECT 1",
        "PREPARE p(int) AS SELECT $1; EXECUTE p(abs(1))"
      })
  void workThatCannotBeEstimatedIsLeftToOnFailure(String sql) throws SQLException {
    try (EstimatingConnection lenient = DB.connect("plancast.rejectRows=500");
        Connection strict = DB.connect("plancast.onFailure=reject")) {
      Heard heard = Heard.on(lenient);
      execute(lenient, sql);

      assertThat(heard.verdicts()).containsExactly(Verdict.UNESTIMATED);
      assertThat(refusal(strict, sql).getSQLState()).isEqualTo("54L02");
    }
  }

  @Test
  void streamIsAnObstacleOnlyWhereThePlanDependsOnIt() throws SQLException {
    try (Connection db = DB.connect("plancast.onFailure=reject");
        PreparedStatement stores = db.prepareStatement("UPDATE note SET body = ? WHERE id = 0");
        PreparedStatement searches = db.prepareStatement("SELECT * FROM item WHERE kind = ?")) {
      stores.setCharacterStream(1, new StringReader("text"));
      searches.setCharacterStream(1, new StringReader("common"));

      assertThat(stores.executeUpdate()).isZero();
      assertThatThrownBy(searches::execute).hasMessageContaining("can be read only once");
    }
  }

  @Test
  void transactionControlSettingsAndPlainDdlAlwaysPass() throws SQLException {
    try (Connection db = DB.connect("plancast.onFailure=reject&plancast.rejectMillis=0")) {
      execute(db, "BEGIN; SET LOCAL work_mem = '8MB'; SAVEPOINT s; LOCK item; EXPLAIN " + RUNAWAY);
      execute(db, "CREATE TEMP VIEW v AS " + RUNAWAY);
      execute(db, "CREATE TEMP TABLE t AS " + RUNAWAY + " WITH NO DATA; CREATE INDEX ON t (id)");

      assertThat(value(db, "SHOW work_mem")).isEqualTo("8MB");
    }
  }

  @Test
  void failedTransactionGetsTheServersOwnError() throws SQLException {
    try (Connection db = DB.connect("plancast.onFailure=reject")) {
      execute(db, "BEGIN");
      assertThatThrownBy(() -> execute(db, "LOCK missing")).hasMessageContaining("missing");

      assertThatThrownBy(() -> execute(db, LOOKUP))
          .hasFieldOrPropertyWithValue("SQLState", "25P02");
    }
  }

  @Test
  void dryRunReportsAndRefusesNothing() throws SQLException {
    String options = "plancast.dryRun=true&plancast.rejectRows=500&plancast.onFailure=reject";
    try (EstimatingConnection db = DB.connect(options);
        CapturedLog log = new CapturedLog("dev.plancast.cost")) {
      Heard heard = Heard.on(db);
      execute(db, "SELECT * FROM item");
      execute(db, "CALL nothing()");

      assertThat(heard.verdicts()).containsExactly(Verdict.WOULD_REJECT, Verdict.WOULD_REJECT);
      assertThat(log.lines).hasSize(2).allMatch(line -> line.startsWith("WARNING Would refuse: "));
    }
  }

  @Test
  void dryRunJudgesAStatementWithABadTagByTheLimitsThatItInherits() throws SQLException {
    try (EstimatingConnection db = DB.connect("plancast.dryRun=true&plancast.rejectRows=500");
        CapturedLog log = new CapturedLog("dev.plancast")) {
      Heard heard = Heard.on(db);
      assertThat(value(db, "SELECT * FROM item /*plancast.rejectRow='off'*/")).isNotNull();
      assertThat(heard.verdicts()).containsExactly(Verdict.WOULD_REJECT);
      assertThat(log.lines).anyMatch(line -> line.contains("a bad plancast tag"));
    }
  }

  @Test
  void policyRefusesInItsOwnWords() throws SQLException {
    try (Connection db = DB.connect("plancast.policy=" + NoScans.class.getName())) {
      assertThat(value(db, LOOKUP)).isEqualTo("7");
      assertThat((Throwable) refusal(db, "SELECT sum(price) FROM item"))
          .hasMessageContaining("no scans here")
          .hasFieldOrPropertyWithValue("SQLState", "54L01");
    }
  }

  @Test
  void policyThatThrowsIsLeftToOnFailure() throws SQLException {
    String policy = "plancast.policy=" + NoScans.class.getName();
    try (Connection lenient = DB.connect(policy);
        Connection strict = DB.connect(policy + "&plancast.onFailure=reject");
        CapturedLog log = new CapturedLog("dev.plancast")) {
      assertThat(value(lenient, "SELECT 'bug'")).isEqualTo("bug");
      assertThat(refusal(strict, "SELECT 'bug'").getSQLState()).isEqualTo("54L02");
      assertThat(log.lines).containsExactly("WARNING An admission policy threw");
    }
  }

  static QueryRejectedException refusal(Connection connection, String sql) {
    QueryRejectedException refusal =
        catchThrowableOfType(QueryRejectedException.class, () -> execute(connection, sql));
    assertThat((Throwable) refusal).as("a refusal of %s", sql).isNotNull();
    return refusal;
  }

  /** Refuses sequential scans, and has a bug. */
  public static final class NoScans implements AdmissionPolicy {

    @Override
    public Optional<String> objection(Execution execution) {
      if (execution.sql().contains("bug")) {
        throw new IllegalStateException("a bug");
      }
      return execution.estimate().orElseThrow().nodes().stream()
          .filter(node -> node.type().equals("Seq Scan"))
          .map(node -> "no scans here")
          .findFirst();
    }
  }
}
