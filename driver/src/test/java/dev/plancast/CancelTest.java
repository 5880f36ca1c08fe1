package dev.plancast;

import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.jdbc.PgStatement;

/** A statement that must not be cancelled runs without the limit, as a loaded machine may stall. */
class CancelTest {

  private static final String ENDLESS = "SELECT pg_sleep(120)";
  private static final String UPDATE = "UPDATE item SET price = 0 WHERE id = 1";
  private static final String LIMIT = "plancast.cancelMillis=200";

  private final TestDatabase database = TestDatabase.create(TestDatabase.SHOP);

  @Test
  void everyPlaceThatSetsALimitSetsThisOne() throws SQLException {
    try (Connection db = database.connect("plancast.tagLimits=job=x:cancelMillis=21")) {
      assertCancelled(() -> execute(db, ENDLESS + " /*job='x'*/"), "21");
      assertCancelled(() -> execute(db, ENDLESS + " /*plancast.cancelMillis='22'*/"), "22");
      try (Limits.Block block = Limits.inherited().cancelMillis(23).open()) {
        assertCancelled(() -> execute(db, ENDLESS), "23");
      }
      db.setClientInfo("plancast.cancelMillis", "0");
      assertCancelled(() -> execute(db, "DO 'BEGIN PERFORM pg_sleep(120); END'"), "0");
    }
  }

  @Test
  void aShortLimitHoldsAfterALongOne() throws SQLException {
    try (Connection db = database.connect("plancast.cancelMillis=1e300")) {
      execute(db, TestDatabase.LOOKUP);
      assertCancelled(() -> execute(db, "SELECT pg_sleep(4) /*plancast.cancelMillis='20'*/"), "20");
    }
  }

  @Test
  void aCancelNeverHitsTheNextStatement() throws SQLException {
    Random random = new Random(1);
    try (Connection db = database.connect("")) {
      for (int i = 0; i < 60; i++) {
        try {
          execute(
              db, "SELECT pg_sleep(" + random.nextInt(8) / 1e3 + ") /*plancast.cancelMillis='3'*/");
        } catch (SQLException e) {
          assertThat(e.getSQLState()).isEqualTo("57014");
        }
        assertThat(value(db, "SELECT 1 FROM pg_sleep(0.008)")).isEqualTo("1");
      }
    }
  }

  @Test
  void theApplicationsOwnTimeoutKeepsItsOwnError() throws SQLException {
    try (Connection db = database.connect("plancast.cancelMillis=60000");
        Statement statement = db.createStatement()) {
      statement.unwrap(PgStatement.class).setQueryTimeoutMs(200);
      assertThatThrownBy(() -> statement.execute(ENDLESS))
          .hasMessageContaining("due to user request")
          .hasMessageNotContaining("cancelMillis");
    }
  }

  @Test
  void aDryRunAndDdlAreNeverCancelled() throws SQLException {
    try (Connection dry = database.connect("plancast.cancelMillis=1&plancast.dryRun=true");
        Connection db = database.connect("plancast.cancelMillis=1")) {
      assertThat(value(dry, "SELECT 1 FROM pg_sleep(0.1)")).isEqualTo("1");
      database.run("INSERT INTO note DEFAULT VALUES");
      execute(db, "ALTER TABLE note ADD CHECK (pg_sleep(0.1) IS NOT NULL)");
    }
  }

  @Test
  void aCancelledBatchKeepsItsCountsAndChangesNothing() throws SQLException {
    try (Connection db = database.connect(LIMIT);
        Statement statement = db.createStatement()) {
      statement.addBatch(UPDATE);
      statement.addBatch(UPDATE + " AND pg_sleep(120) IS NULL");
      assertThatThrownBy(statement::executeBatch)
          .hasMessageContaining(LIMIT)
          .isInstanceOfSatisfying(
              BatchUpdateException.class, e -> assertThat(e.getUpdateCounts()).hasSize(2));
    }
    assertThat(database.value("SELECT price FROM item WHERE id = 1")).isEqualTo("1");
  }

  @Test
  void aCursorsFetchesCountButNotThePausesBetweenThem() throws Exception {
    try (Connection db = database.connect("plancast.cancelMillis=1000");
        Statement statement = db.createStatement()) {
      db.setAutoCommit(false);
      statement.setFetchSize(1);
      ResultSet rows =
          statement.executeQuery(
              "SELECT pg_sleep(CASE i WHEN 3 THEN 120 ELSE 0.02 END) FROM generate_series(1, 3) i");
      Thread.sleep(1_100);
      assertThat(rows.next() && rows.next()).isTrue();
      assertCancelled(rows::next, "1000");
    }
  }

  @Test
  void cancelledValuesAreRefusedUntilTheyHaveRunInTime() throws SQLException {
    database.run("CREATE TABLE nap AS SELECT 120 AS seconds");
    try (Connection db = learning(LIMIT);
        PreparedStatement nap = db.prepareStatement("SELECT pg_sleep(seconds * ?) FROM nap")) {
      nap.setInt(1, 1);
      cancelWhileRunning(db, nap::execute);
      assertThatThrownBy(nap::execute)
          .isInstanceOf(QueryRejectedException.class)
          .hasMessageContaining("cancelled after 200 ms when it last ran with these values")
          .hasMessageContaining("The model's own estimate is");

      nap.setInt(1, 2);
      cancelWhileRunning(db, nap::execute);

      database.run("UPDATE nap SET seconds = 0");
      db.setClientInfo("plancast.cancelMillis", "60000");
      nap.execute();
      db.setClientInfo("plancast.cancelMillis", null);
      database.run("UPDATE nap SET seconds = 120");
      cancelWhileRunning(db, nap::execute);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {UPDATE, "LOCK item", "SELECT pg_advisory_xact_lock(1)"})
  void aWaitForALockIsCancelledButNotRefusedLater(String lock) throws SQLException {
    String waits = lock.startsWith("LOCK") ? TestDatabase.LOOKUP : lock;
    try (Connection db = learning(LIMIT);
        Connection holder = database.plain()) {
      db.setClientInfo("plancast.cancelMillis", "off");
      execute(db, waits);
      db.setClientInfo("plancast.cancelMillis", null);
      holder.setAutoCommit(false);
      execute(holder, lock);
      assertCancelled(() -> execute(db, waits), "200");
      assertCancelled(() -> execute(db, waits), "200");
    }
  }

  @Test
  void anExplainThatWaitsForALockIsCancelled() throws SQLException {
    try (EstimatingConnection db = database.connect(LIMIT + "&plancast.rejectMillis=1000");
        Connection holder = database.plain()) {
      holder.setAutoCommit(false);
      execute(holder, "LOCK item");
      assertCancelled(() -> execute(db, "SELECT count(*) FROM item"), "200");
    }
  }

  @Test
  void aPoolWithNoSecondConnectionStillCancelsAndKeepsItsFirst() throws SQLException {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl(database.plainUrl(""));
    pool.setMaximumPoolSize(1);
    try (PlancastDataSource source = new PlancastDataSource(pool);
        Connection holder = database.plain()) {
      holder.setAutoCommit(false);
      execute(holder, UPDATE);
      try (Connection db = source.getConnection()) {
        execute(db, TestDatabase.LOOKUP);
        db.setClientInfo("plancast.cancelMillis", "200");
        assertCancelled(() -> execute(db, UPDATE), "200");
        assertCancelled(() -> execute(db, UPDATE), "200");
        cancelWhileRunning(db, () -> execute(db, ENDLESS));
        assertThatThrownBy(() -> execute(db, ENDLESS)).isInstanceOf(QueryRejectedException.class);
        assertThat(db.isValid(60)).isTrue();
      }
    }
  }

  @Test
  void aWriteByKeyIsCancelledEachTimeAndNeverRefused() throws SQLException {
    try (Connection db = learning(LIMIT)) {
      for (int i = 0; i < 3; i++) {
        assertCancelled(() -> execute(db, UPDATE + " AND pg_sleep(120) IS NULL"), "200");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"notice", "error"})
  void aCommitWhoseWaitForAStandbyIsCancelledIsNotReportedAsDone(String messages) throws Exception {
    // Other sessions of this server don't wait, since they commit asynchronously.
    database.run("ALTER SYSTEM SET synchronous_standby_names = 'absent'");
    database.run("SELECT pg_reload_conf()");
    try (Connection db =
        learning("options=-c synchronous_commit%3Don -c client_min_messages%3D" + messages)) {
      db.setClientInfo("plancast.cancelMillis", "500");
      TestDatabase.await(
          () ->
              catchThrowable(() -> execute(db, UPDATE)) instanceof SQLException e
                  && e.getSQLState().equals("08007"));

      assertThatThrownBy(() -> execute(db, "UPDATE item SET price = 77 WHERE id = 1"))
          .hasMessageContaining("may not have reached a synchronous standby");
      assertThat(database.value("SELECT price FROM item WHERE id = 1")).isEqualTo("77");
    } finally {
      database.run("ALTER SYSTEM RESET synchronous_standby_names");
      database.run("SELECT pg_reload_conf()");
    }
  }

  private Connection learning(String options) throws SQLException {
    return DriverManager.getConnection(database.url(options));
  }

  /** Tries again if it was the EXPLAIN that was cancelled, from which nothing is learned. */
  private static void cancelWhileRunning(Connection db, ThrowingCallable call) throws SQLException {
    Heard heard = Heard.on(db.unwrap(EstimatingConnection.class));
    while (heard.outcomes.isEmpty()) {
      assertCancelled(call, "200");
    }
  }

  private static void assertCancelled(ThrowingCallable call, String limit) {
    assertThatThrownBy(call)
        .hasMessageContaining("plancast.cancelMillis=" + limit)
        .isInstanceOfSatisfying(
            SQLException.class, e -> assertThat(e.getSQLState()).isEqualTo("57014"));
  }
}
