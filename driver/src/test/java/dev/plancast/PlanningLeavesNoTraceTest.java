package dev.plancast;

import static dev.plancast.GuardTest.refusal;
import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.PLANNED;
import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.PGConnection;

class PlanningLeavesNoTraceTest {

  private static final TestDatabase DB =
      TestDatabase.create(
          TestDatabase.SHOP
              + """
              ; CREATE SEQUENCE counter;
              CREATE TABLE duty (doctor int, on_call boolean);
              INSERT INTO duty VALUES (1, true), (2, true);
              CREATE FUNCTION noisy() RETURNS int IMMUTABLE LANGUAGE plpgsql
                AS 'BEGIN RAISE NOTICE ''once''; RETURN 1; END';
              CREATE FUNCTION counting() RETURNS bigint IMMUTABLE LANGUAGE plpgsql
                AS 'BEGIN RETURN nextval(''counter''); END';
              CREATE FUNCTION chatty() RETURNS int IMMUTABLE LANGUAGE plpgsql
                AS 'BEGIN PERFORM pg_notify(''news'', ''x''); RETURN 1; END';
              CREATE FUNCTION shy() RETURNS int IMMUTABLE LANGUAGE plpgsql AS
                'BEGIN ASSERT current_query() NOT LIKE ''%EXPL'' || ''AIN%''; RETURN 1; END'""");

  @ParameterizedTest
  @ValueSource(strings = {"extended", "simple"})
  void noPartOfAScriptRunsTwice(String mode) throws SQLException {
    try (EstimatingConnection db = DB.connect(PLANNED + "preferQueryMode=" + mode)) {
      long before = Long.parseLong(value(db, "SELECT nextval('counter')"));
      execute(db, "SELECT 1; SELECT nextval('counter'); SELECT ';' || nextval('counter')");

      assertThat(db.lastEstimate().orElseThrow().rows()).isEqualTo(3);
      assertThat(value(db, "SELECT currval('counter')")).isEqualTo(Long.toString(before + 2));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "preferQueryMode=simple", "prepareThreshold=-1", "autosave=always"})
  void failedExplainSparesATransactionThatAPlainBeginOpened(String options) throws SQLException {
    try (EstimatingConnection db = DB.connect(PLANNED + options)) {
      execute(db, "BEGIN");
      execute(db, "INSERT INTO note (body) VALUES ('kept')");

      assertThat(value(db, "SELECT shy()")).isEqualTo("1");
      assertThat(db.lastEstimate()).isEmpty();
      assertThat(value(db, "SELECT body FROM note")).isEqualTo("kept");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "preferQueryMode=simple", "prepareThreshold=-1"})
  void onlyTheApplicationsResultsCountTowardsMaxResultBuffer(String options) throws SQLException {
    try (EstimatingConnection db = DB.connect(PLANNED + "maxResultBuffer=200&" + options)) {
      assertThat(value(db, "SELECT count(*) FROM item")).isEqualTo("2000");
      assertThat(db.lastEstimate()).isPresent();

      assertThatThrownBy(() -> value(db, "SELECT repeat('x', 201)"))
          .hasMessageContaining("maxResultBuffer");
    }
  }

  @Test
  void noticeFromThePlannerIsSeenOnce() throws SQLException {
    try (Connection db = DB.connect(PLANNED);
        Statement statement = db.createStatement()) {
      statement.execute("SELECT noisy()");

      assertThat((Throwable) statement.getWarnings()).hasMessage("once");
      assertThat((Throwable) statement.getWarnings().getNextWarning()).isNull();
      assertThat((Throwable) db.getWarnings()).isNull();
    }
  }

  @Test
  void mislabelledFunctionCannotWriteWhilePlanning() throws SQLException {
    try (Connection db = DB.connect(PLANNED)) {
      long before = Long.parseLong(value(db, "SELECT nextval('counter')"));

      assertThat(value(db, "SELECT counting()")).isEqualTo(Long.toString(before + 1));
    }
  }

  @Test
  void whatEvenAReadOnlyTransactionAllowsIsUndone() throws SQLException {
    try (Connection db = DB.connect(PLANNED)) {
      execute(db, "LISTEN news");
      execute(db, "SELECT chatty()");

      assertThat(db.unwrap(PGConnection.class).getNotifications()).hasSize(1);
    }
  }

  @Test
  void isolationCanStillBeSetAfterAnEstimateOrARefusal() throws SQLException {
    try (EstimatingConnection db = DB.connect("plancast.rejectRows=500")) {
      db.setAutoCommit(false);
      db.estimate(LOOKUP);
      refusal(db, "SELECT * FROM item");
      db.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
      execute(db, "SET LOCAL work_mem = '8MB'");
      execute(db, "SET TRANSACTION ISOLATION LEVEL SERIALIZABLE; " + LOOKUP);

      assertThat(value(db, "SHOW transaction_isolation")).isEqualTo("serializable");
    }
  }

  /** The manual warns of this: no savepoint takes a snapshot back. */
  @Test
  void estimateFixesTheSnapshotOnlyOfATransactionThatHasBegun() throws SQLException {
    TestDatabase own = TestDatabase.create("CREATE TABLE a (x int)");
    try (EstimatingConnection db = own.connect("")) {
      db.setAutoCommit(false);
      db.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
      db.estimate("TABLE a");
      own.run("INSERT INTO a VALUES (1)");
      assertThat(value(db, "SELECT count(*) FROM a")).isEqualTo("1");
      db.commit();

      execute(db, "SET LOCAL work_mem = '8MB'");
      db.estimate("TABLE a");
      own.run("INSERT INTO a VALUES (2)");
      assertThat(value(db, "SELECT count(*) FROM a")).isEqualTo("1");
    }
  }

  @Test
  void lockStillComesBeforeTheSnapshot() throws Exception {
    TestDatabase own = TestDatabase.create("CREATE TABLE a (x int); CREATE TABLE b (x int)");
    try (Connection db = own.connect(PLANNED);
        Connection writer = own.plain()) {
      execute(writer, "BEGIN; LOCK a; INSERT INTO b VALUES (1)");
      execute(db, "BEGIN ISOLATION LEVEL REPEATABLE READ");
      Background reader = Background.start(() -> db.createStatement().execute("LOCK a; TABLE b"));
      own.awaitLockWaiter();
      execute(writer, "COMMIT");

      assertThat(reader.failure()).isNull();
      assertThat(value(db, "SELECT count(*) FROM b")).isEqualTo("1");
    }
  }

  @Test
  void serializableStillCatchesWriteSkew() throws SQLException {
    try (Connection first = DB.connect(PLANNED);
        Connection second = DB.connect(PLANNED)) {
      for (Connection db : List.of(first, second)) {
        execute(db, "BEGIN ISOLATION LEVEL SERIALIZABLE");
        execute(db, "SELECT count(*) FROM duty WHERE on_call");
      }
      execute(first, "UPDATE duty SET on_call = false WHERE doctor = 1");
      execute(second, "UPDATE duty SET on_call = false WHERE doctor = 2");
      execute(first, "COMMIT");

      assertThatThrownBy(() -> execute(second, "COMMIT"))
          .hasFieldOrPropertyWithValue("SQLState", "40001");
    }
  }

  @Test
  void refusedStatementHoldsNoLock() throws SQLException {
    try (Connection db = DB.connect("plancast.rejectRows=500")) {
      execute(db, "BEGIN");
      refusal(db, "DELETE FROM item");

      assertThat(DB.value("SELECT count(*) FROM pg_locks WHERE relation = 'item'::regclass"))
          .isEqualTo("0");
    }
  }

  @Test
  void explainTakesNoPlaceInPgjdbcsStatementCache() throws SQLException {
    try (Connection db =
        DB.connect(PLANNED + "preparedStatementCacheQueries=2&plancast.rememberSeconds=0")) {
      for (int i = 0; i < 12; i++) {
        try (PreparedStatement statement = db.prepareStatement("SELECT " + i % 2)) {
          statement.execute();
        }
      }

      assertThat(
              value(
                  db,
                  "SELECT string_agg(statement, ', ' ORDER BY statement) FROM pg_prepared_statements"))
          .isEqualTo("SELECT 0, SELECT 1");
    }
  }

  @Test
  void threadsThatShareAConnectionNeverSeeEachOthersFailedExplain() throws Exception {
    try (Connection db = DB.connect(PLANNED)) {
      db.setAutoCommit(false);
      List<Background> threads = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        threads.add(
            Background.start(
                () -> {
                  for (int run = 0; run < 25; run++) {
                    execute(db, "SELECT shy()");
                  }
                  return null;
                }));
      }

      for (Background thread : threads) {
        assertThat(thread.failure()).isNull();
      }
    }
  }

  @Test
  void firstScriptOfAConnectionMayStillChooseItsIsolationLevel() throws SQLException {
    // Learning is on, because it is what asks for the session's key.
    try (Connection db = DriverManager.getConnection(DB.url(""))) {
      execute(db, "BEGIN");
      execute(db, "SET TRANSACTION ISOLATION LEVEL SERIALIZABLE; SELECT 1");

      assertThat(value(db, "SHOW transaction_isolation")).isEqualTo("serializable");
    }
  }

  /**
   * These are the statements that AWS's documentation lists as pinning a connection of RDS Proxy.
   */
  @Test
  void nothingIsSentThatPinsAProxysConnection() throws SQLException {
    TestDatabase own = TestDatabase.create(TestDatabase.SHOP);
    Wiretap.take();
    try (Connection db =
            DriverManager.getConnection(own.url(Wiretap.OPTION + "&plancast.warnMillis=0"));
        PreparedStatement search = db.prepareStatement("SELECT * FROM item WHERE kind = ?")) {
      for (int i = 0; i < 24; i++) {
        db.setAutoCommit(i % 2 == 0);
        search.setString(1, "kind " + i);
        search.execute();
      }
    }

    String sent = Wiretap.take();
    assertThat(sent).contains("plancast_generic", "pg_stats").doesNotContain("set_config");
    // A statement of the extended protocol follows the end of its name.
    assertThat(sent)
        .doesNotContainPattern(
            "\\x00\\s*(SET (?!LOCAL|application_name|extra_float)|PREPARE|EXECUTE|DEALLOCATE|DISCARD|DECLARE)");
  }

  /** Only plancast's query for a table reads pg_trigger. */
  @Test
  void catalogQueryWaitsForNoLockAndLeavesTheTimeoutsAsTheyWere() throws Exception {
    TestDatabase own = TestDatabase.create("CREATE TABLE a (x int PRIMARY KEY)");
    try (Connection db = own.connect("plancast.rejectMillis=1000");
        Connection holder = own.plain()) {
      execute(db, "SET statement_timeout = 700");
      execute(holder, "BEGIN; LOCK pg_trigger");

      assertThat(value(db, "SELECT count(*) FROM a WHERE x = 2")).isEqualTo("0");
      assertThat(value(db, "SHOW lock_timeout")).isEqualTo("0");
      assertThat(value(db, "SHOW statement_timeout")).isEqualTo("700ms");
    }
  }
}
