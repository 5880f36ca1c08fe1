package dev.plancast;

import static dev.plancast.GuardTest.refusal;
import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.jdbc.PgStatement;

/** Statements that must pass are given a high limit, as a loaded machine may stall. */
class TrialTest {
  private static final String ON = "plancast.trial=true&plancast.rejectMillis=60000&";
  private static final String SHORT = " /*plancast.rejectMillis='200'*/";
  private static final String TRIED = "it was tried, and stopped at plancast.rejectMillis=200";
  private static final String REMEMBERED = "when it last ran with these values";

  /** No plan shows its time. The sequence counts its calls, whatever is rolled back. */
  private static final String NAP =
      """
      ; CREATE SEQUENCE naps;
      CREATE FUNCTION nap(seconds float8) RETURNS boolean LANGUAGE plpgsql
        AS 'BEGIN PERFORM nextval(''naps''), pg_sleep(seconds); RETURN true; END'""";

  private static final String SLOW_READ = "SELECT nap(20) FROM item WHERE price = 1";
  private static final String SLOW_WRITE =
      "UPDATE item SET price = -1 WHERE id < 9 AND (id < 5 OR nap(20))";

  private final TestDatabase database = TestDatabase.create(TestDatabase.SHOP + NAP);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "autosave=always",
        "autosave=conservative",
        "preferQueryMode=simple",
        "prepareThreshold=-1"
      })
  void aStoppedTrialChangesNothingAndKeepsAllBeforeAndAfterIt(String mode) throws SQLException {
    try (Connection db = database.connect(ON + mode)) {
      assertStopped(db, SLOW_WRITE + " AND 1 = 1");
      db.setAutoCommit(false);
      assertStopped(db, SLOW_WRITE + " AND 2 = 2");
      execute(db, "INSERT INTO note (body) VALUES ('before')");
      Savepoint own = db.setSavepoint();
      assertStopped(db, SLOW_WRITE + " AND 3 = 3");
      execute(db, "INSERT INTO note (body) VALUES ('undone')");
      db.rollback(own);
      execute(db, "INSERT INTO note (body) VALUES ('after')");
      db.commit();
    }

    assertThat(database.value("SELECT string_agg(body, ' ' ORDER BY id) FROM note"))
        .isEqualTo("before after");
    assertThat(database.value("SELECT min(price) FROM item")).isEqualTo("0");
  }

  @Test
  void onlyAWholeIntervalOverTheLimitIsRefusedUntried() throws SQLException {
    try (EstimatingConnection db = database.connect(ON)) {
      String sql = "SELECT count(*) FROM item a, item b, item c WHERE nap(20)";
      assertThat((Throwable) refusal(db, sql + SHORT))
          .hasMessageContaining("whose lower bound meets");
      assertThat(naps()).isZero();

      String lazy = "SELECT count(*) FROM item a, item b, item c WHERE (SELECT NOT nap(0))";
      Estimate estimate = db.estimate(lazy);
      db.setClientInfo(
          "plancast.rejectMillis", Double.toString((estimate.millisLow() + estimate.millis()) / 2));
      assertThat(value(db, lazy)).isEqualTo("0");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {SLOW_READ, "INSERT INTO note (body) SELECT nap(20)"})
  void aRunawayThatManyThreadsSendTogetherRunsOnce(String sql) throws Exception {
    int threads = 50;
    CyclicBarrier together = new CyclicBarrier(threads);
    List<Background> senders = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      senders.add(
          Background.start(
              () -> {
                try (Connection db = database.connect(ON)) {
                  db.setAutoCommit(false);
                  execute(db, TestDatabase.LOOKUP);
                  together.await();
                  refusal(db, sql + " /*plancast.rejectMillis='1000'*/");
                  return value(db, "SELECT 1");
                }
              }));
    }

    for (Background sender : senders) {
      assertThat(sender.failure()).isNull();
    }
    assertThat(naps()).isOne();
  }

  @Test
  void aStopIsRememberedForItsValuesAndItsLimitAlone() throws SQLException {
    try (Connection db = database.connect(ON);
        PreparedStatement statement =
            db.prepareStatement("SELECT nap(?) FROM item WHERE price = 1 LIMIT 1")) {
      db.setClientInfo("plancast.rejectMillis", "200");
      statement.setDouble(1, 0.6);
      assertThatThrownBy(statement::execute).hasMessageContaining(TRIED);
      assertThatThrownBy(statement::execute).hasMessageContainingAll("tried", REMEMBERED);
      statement.setDouble(1, 20);
      assertThatThrownBy(statement::execute).hasMessageContaining(TRIED);

      db.setClientInfo("plancast.rejectMillis", null);
      statement.setDouble(1, 0.6);
      assertThat(statement.execute()).isTrue();
    }
  }

  @Test
  void aWaitForALockIsStoppedAndTeachesNothing() throws SQLException {
    String update = "UPDATE item SET price = 1 WHERE price = 1";
    try (Connection db = database.connect(ON);
        Connection holder = database.plain()) {
      holder.setAutoCommit(false);
      execute(holder, update);

      assertStopped(db, update);
      assertStopped(db, update);
    }
  }

  @Test
  void aBatchUnderAutocommitIsStoppedWholeThoughPgjdbcSendsItInParts() throws SQLException {
    try (Connection db = database.connect(ON);
        PreparedStatement insert =
            db.prepareStatement(
                "INSERT INTO note (body) SELECT nap(?) /*plancast.rejectMillis='1000'*/")) {
      for (int i = 1; i <= 600; i++) {
        insert.setDouble(1, i < 600 ? 0 : 20);
        insert.addBatch();
      }

      assertThatThrownBy(insert::executeBatch)
          .isInstanceOf(QueryRejectedException.class)
          .hasMessageContaining("it was tried");
      assertThat(insert.executeBatch()).isEmpty();
      assertThat(value(db, "SELECT count(*) FROM note")).isEqualTo("0");
    }
  }

  @Test
  void aCursorIsStoppedAtALaterFetchAndAnotherReadsOn() throws SQLException {
    try (Connection db = database.connect(ON);
        Statement slow = db.createStatement();
        Statement other = db.createStatement()) {
      db.setAutoCommit(false);
      execute(db, "INSERT INTO note DEFAULT VALUES");
      slow.setFetchSize(1);
      other.setFetchSize(1);
      ResultSet kept = other.executeQuery("SELECT generate_series(1, 3)");
      ResultSet rows =
          slow.executeQuery(
              "SELECT nap(CASE i WHEN 3 THEN 20 ELSE 0 END) FROM generate_series(1, 3) i /*plancast.rejectMillis='500'*/");
      assertThat(rows.next() && rows.next()).isTrue();

      assertThatThrownBy(rows::next).isInstanceOf(QueryRejectedException.class);
      assertThat(kept.next() && kept.next() && kept.next()).isTrue();
      db.commit();
    }
    assertThat(database.value("SELECT count(*) FROM note")).isEqualTo("1");
  }

  @Test
  void aStopThatRacesWithTheCommitTellsTheTruth() throws SQLException {
    int succeeded = 0;
    try (Connection db = database.connect(ON)) {
      for (int i = 0; i < 30; i++) {
        try {
          execute(
              db,
              "INSERT INTO note (body) SELECT nap("
                  + (i / 1000.0)
                  + ") /*plancast.rejectMillis='10'*/");
          succeeded++;
        } catch (QueryRejectedException e) {
          assertThat((Throwable) e).hasMessageContaining("it was tried");
        }
        assertThat(value(db, "SELECT count(*) FROM note, pg_sleep(0.002)"))
            .isEqualTo(Integer.toString(succeeded));
      }
    }
  }

  @Test
  void aSlowCommitIsNeverCancelledAndItsErrorArrives() throws SQLException {
    database.run(
        """
        CREATE FUNCTION audit() RETURNS trigger LANGUAGE plpgsql
          AS 'BEGIN PERFORM pg_sleep(0.8); RAISE NOTICE ''audited''; ASSERT NEW.body = ''ok''; RETURN NEW; END';
        CREATE CONSTRAINT TRIGGER audit AFTER INSERT ON note INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION audit()""");
    try (Connection db = database.connect(ON);
        Statement statement = db.createStatement()) {
      statement.execute("INSERT INTO note (body) VALUES ('ok') /*plancast.rejectMillis='500'*/");
      assertThat((Throwable) statement.getWarnings()).hasMessage("audited");

      assertThatThrownBy(() -> statement.execute("INSERT INTO note (body) SELECT 'bad'"))
          .hasFieldOrPropertyWithValue("SQLState", "P0004");
      assertThat(value(db, "SELECT count(*) FROM note")).isEqualTo("1");
    }
  }

  @Test
  void theApplicationsOwnTimeoutsAndErrorsStillFailItsTransaction() throws SQLException {
    try (Connection db = database.connect(ON);
        Statement statement = db.createStatement()) {
      db.setAutoCommit(false);
      execute(db, TestDatabase.LOOKUP);
      statement.unwrap(PgStatement.class).setQueryTimeoutMs(200);
      assertFailsTransaction(db, () -> statement.execute(SLOW_READ), "57014");
      execute(db, "SET LOCAL statement_timeout = 200");
      assertFailsTransaction(db, () -> execute(db, SLOW_READ), "57014");
      execute(db, TestDatabase.LOOKUP);
      assertFailsTransaction(db, () -> execute(db, "SELECT 1 / price FROM item"), "22012");
      execute(db, TestDatabase.LOOKUP);
      assertFailsTransaction(
          db, () -> execute(db, SLOW_READ + " /*plancast.cancelMillis='50'*/"), "57014");
    }
  }

  @Test
  void aStaleStatementUnderAutocommitIsPreparedAgainAsOnPgjdbc() throws SQLException {
    try (Connection db = database.connect(ON + "prepareThreshold=1&plancast.rememberSeconds=0");
        PreparedStatement insert =
            db.prepareStatement("INSERT INTO note (body) VALUES (?) RETURNING *")) {
      insert.setString(1, "a");
      insert.execute();
      insert.execute();
      database.run("ALTER TABLE note ADD colour text");

      assertThat(insert.executeQuery().getMetaData().getColumnCount()).isEqualTo(4);
      assertThat(value(db, "SELECT count(*) FROM note")).isEqualTo("3");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"INSERT INTO note (body) VALUES ('a')", "SELECT add_note()"})
  void manyTrialsPileUpNoSubtransactionsAndARunawayIsStillStopped(String write)
      throws SQLException {
    database.run(
        "CREATE FUNCTION add_note() RETURNS void LANGUAGE plpgsql AS 'BEGIN INSERT INTO note DEFAULT VALUES; END'");
    try (Connection db = database.connect(ON + "plancast.rememberSeconds=0")) {
      db.setAutoCommit(false);
      for (int i = 0; i < 100; i++) {
        execute(db, write);
        execute(db, "SELECT pg_sleep(0) FROM item WHERE price = 1 LIMIT 1");
      }

      assertStopped(db, SLOW_WRITE);
      assertStopped(db, "SELECT pg_sleep(20) FROM item WHERE price = 1 LIMIT 1");
      assertThat(Integer.parseInt(value(db, "SELECT count(DISTINCT xmin::text) FROM note")))
          .isBetween(2, 20);
      for (int i = 0; i < 100; i++) {
        execute(db, "INSERT INTO note AS n" + i + " DEFAULT VALUES");
      }
      assertThat(Integer.parseInt(value(db, "SELECT count(DISTINCT xmin::text) FROM note")))
          .isBetween(21, 64);
      assertThat(value(db, "SELECT count(*) FROM note")).isEqualTo("200");
    }
  }

  @Test
  void ddlProceduresAndADryRunAreNeverStoppedButAQueryWithoutAnEstimateIs() throws SQLException {
    try (Connection db = database.connect("plancast.trial=true&plancast.rejectMillis=50");
        Connection dry =
            database.connect("plancast.trial=true&plancast.rejectMillis=50&plancast.dryRun=true")) {
      execute(db, "CREATE TABLE made AS SELECT nap(0.15)");
      execute(db, "DO 'BEGIN PERFORM nap(0.15); END'");
      execute(dry, "SELECT nap(0.15)");

      assertStopped(db, "SET work_mem = '5MB'; " + SLOW_READ);
      assertThat(value(db, "SHOW work_mem")).isEqualTo("4MB");
    }
  }

  @Test
  void aFunctionThatWasQuickForOtherValuesIsStillStopped() throws SQLException {
    try (Connection db = database.connect(ON)) {
      for (int i = 0; i < 20; i++) {
        execute(db, "SELECT nap(0)");
      }

      assertStopped(db, "SELECT nap(30)");
    }
  }

  @Test
  void aSkippedStatementSendsNothingMore() throws Exception {
    try (Connection db = database.connect(ON + "plancast.rememberSeconds=600&" + Wiretap.OPTION)) {
      db.setAutoCommit(false);
      TestDatabase.await(
          () -> {
            Wiretap.take();
            execute(db, TestDatabase.LOOKUP);
            execute(db, "UPDATE item SET price = 1 WHERE id = 1");
            return !Wiretap.take().contains("SAVEPOINT");
          });
      execute(
          db, "SELECT count(*) FROM item a JOIN item b USING (price) /*plancast.warnRows='1'*/");

      assertThat(Wiretap.take()).contains("SAVEPOINT plancast_trial");
    }
  }

  @Test
  void theLogTheTableTheMetersAndListenersTakeAStopForARefusal() throws SQLException {
    StatementTable.get().reset();
    SimpleMeterRegistry meters = new SimpleMeterRegistry();
    try (CapturedLog log = new CapturedLog("dev.plancast.cost");
        EstimatingConnection db =
            database.connect(ON + "plancast.monitor=true&plancast.logMillis=100")) {
      Heard heard = Heard.on(db);
      db.addListener(new MicrometerListener(meters));
      assertStopped(db, SLOW_READ);

      assertThat(log.lines).singleElement().asString().startsWith("WARNING Refused: " + TRIED);
      assertThat(heard.outcomes.get(0).failure()).containsInstanceOf(QueryRejectedException.class);
    }
    assertThat(StatementTable.get().statements().get(0).verdicts())
        .isEqualTo(Map.of(Verdict.REJECTED, 1L));
    assertThat(meters.get("plancast.statements").tag("verdict", "rejected").counter().count())
        .isOne();
  }

  /** It waits for the real back-off, of ten seconds. */
  @Test
  void aWrongRefusalHealsForAllItsValuesAndARightOneStays() throws Exception {
    String sql =
        "SELECT count(*) FROM item a, item b, item c WHERE (SELECT NOT nap(%d)) AND a.id <> %d /*plancast.rejectMillis='500'*/";
    try (Connection db = database.connect(ON)) {
      AtomicInteger calls = new AtomicInteger();
      TestDatabase.await(
          () -> {
            Thread.sleep(100);
            return catchThrowable(() -> execute(db, sql.formatted(0, calls.incrementAndGet())))
                == null;
          });
      assertThat(calls).hasValueGreaterThan(1);
      assertThat(naps()).isOne();

      execute(db, sql.formatted(0, 0));
      assertThat((Throwable) refusal(db, sql.formatted(20, 0)))
          .hasMessageContaining("it was tried, and stopped at");
      assertThat((Throwable) refusal(db, sql.formatted(20, 0))).hasMessageContaining(REMEMBERED);
    }
  }

  private long naps() throws SQLException {
    return Long.parseLong(
        database.value("SELECT CASE WHEN is_called THEN last_value ELSE 0 END FROM naps"));
  }

  private static void assertStopped(Connection db, String sql) {
    QueryRejectedException refusal = refusal(db, sql + SHORT);
    assertThat(refusal.getMessage()).contains(TRIED);
    assertThat(refusal.getSQLState()).isEqualTo("54L01");
  }

  private static void assertFailsTransaction(Connection db, ThrowingCallable call, String state)
      throws SQLException {
    assertThatThrownBy(call).hasFieldOrPropertyWithValue("SQLState", state);
    assertThatThrownBy(() -> execute(db, "SELECT 1"))
        .hasFieldOrPropertyWithValue("SQLState", "25P02");
    db.rollback();
  }
}
