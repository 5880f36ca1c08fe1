package dev.plancast;

import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.PLANNED;
import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.PGConnection;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TransactionState;
import org.postgresql.jdbc.PgStatement;

/** Another session holds a lock on {@code note}, so that an EXPLAIN of it waits. */
class InterruptedPlanningTest {

  private static final TestDatabase DB =
      TestDatabase.create(
          TestDatabase.SHOP
              + "; CREATE FUNCTION slow() RETURNS int IMMUTABLE LANGUAGE plpgsql"
              + " AS 'BEGIN PERFORM pg_sleep(0.3); RETURN 1; END'");
  private static final String BLOCKED = "DELETE FROM note";

  enum Ending {
    CANCEL,
    CLOSE,
    QUERY_TIMEOUT,
    LOCK_TIMEOUT,
    NETWORK_TIMEOUT,
    TERMINATION
  }

  enum Transaction {
    NONE,
    TO_BEGIN,
    OPEN
  }

  private Connection blocker;

  @BeforeEach
  void lock() throws SQLException {
    blocker = DB.plain();
    execute(blocker, "BEGIN; LOCK note");
  }

  @AfterEach
  void unlock() throws SQLException {
    blocker.close();
  }

  static List<Arguments> cases() {
    List<Arguments> cases = new ArrayList<>();
    for (Transaction transaction : Transaction.values()) {
      for (Ending ending : Ending.values()) {
        cases.add(Arguments.of(ending, transaction, ""));
      }
      for (String mode :
          List.of("autosave=always", "preferQueryMode=simple", "prepareThreshold=-1")) {
        cases.add(Arguments.of(Ending.LOCK_TIMEOUT, transaction, mode));
      }
    }
    return cases;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void endsAsTheStatementWouldOnPgjdbc(Ending ending, Transaction transaction, String options)
      throws Exception {
    String expected = aftermath(DB.plainUrl(options), ending, transaction);

    assertThat(aftermath(DB.url(options + "&plancast.onFailure=reject"), ending, transaction))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void deadlockFailsTheTransactionAndLetsTheOtherOneOn(boolean wrapped) throws Exception {
    try (Connection db = wrapped ? DB.connect("plancast.onFailure=reject") : DB.plain()) {
      // The session that looks for the deadlock first is its victim.
      execute(blocker, "SET deadlock_timeout = '1min'");
      execute(db, "SET deadlock_timeout = 1; BEGIN; LOCK item");
      Background other = Background.start(() -> value(blocker, LOOKUP));
      DB.awaitLockWaiter();
      assertThatThrownBy(() -> execute(db, BLOCKED))
          .hasFieldOrPropertyWithValue("SQLState", "40P01");
      assertThat(other.failure()).isNull();
      assertThat(db.unwrap(BaseConnection.class).getTransactionState())
          .isEqualTo(TransactionState.FAILED);
    }
  }

  @Test
  void waitingForAPlanHoldsNoMonitorThatWouldPinAVirtualThread() throws Exception {
    try (Connection db = DB.connect(PLANNED);
        Statement statement = db.createStatement()) {
      Background waiter = Background.start(() -> statement.execute(BLOCKED));
      DB.awaitLockWaiter();
      long[] id = {waiter.thread().getId()};
      ThreadInfo thread = ManagementFactory.getThreadMXBean().getThreadInfo(id, true, false)[0];
      statement.cancel();
      assertThat(waiter.failure()).isInstanceOf(SQLException.class);
      assertThat(thread.getStackTrace()).anyMatch(frame -> frame.getClassName().endsWith("Probe"));
      assertThat(thread.getLockedMonitors()).isEmpty();
    }
  }

  @Test
  void planningAndRunningShareOneDeadline() throws SQLException {
    try (Connection db = DB.connect(PLANNED);
        Statement statement = db.createStatement()) {
      // Each of the two plannings takes 300 ms.
      statement.unwrap(PgStatement.class).setQueryTimeoutMs(500);

      assertThatThrownBy(() -> statement.execute("SELECT slow()"))
          .hasFieldOrPropertyWithValue("SQLState", "57014");
      assertThat(statement.unwrap(PgStatement.class).getQueryTimeoutMs()).isEqualTo(500);
    }
  }

  @Test
  void cancelBetweenExecutionsAffectsNoLaterOne() throws SQLException {
    try (Connection db = DB.connect(PLANNED);
        Statement statement = db.createStatement()) {
      statement.execute(LOOKUP);
      statement.cancel();

      assertThat(statement.execute("SELECT 'again'")).isTrue();
    }
  }

  @Test
  void batchFailsAsABatch() throws SQLException {
    try (Connection db = DB.connect(PLANNED + "options=-c lock_timeout%3D20");
        Statement statement = db.createStatement()) {
      statement.addBatch("UPDATE item SET price = -1 WHERE id = 1");
      statement.addBatch(BLOCKED);

      BatchUpdateException failure = (BatchUpdateException) catchThrowable(statement::executeBatch);
      assertThat(failure.getSQLState()).isEqualTo("55P03");
      assertThat(failure.getUpdateCounts()).containsOnly(Statement.EXECUTE_FAILED).hasSize(2);
      assertThat(statement.executeBatch()).isEmpty();
    }
  }

  @Test
  void workIsCommittedBeforeALaterPartTimesOut() throws SQLException {
    try (Connection db = DB.connect(PLANNED + "options=-c lock_timeout%3D20")) {
      String script = "BEGIN; UPDATE item SET price = 777 WHERE id = 2; COMMIT; " + BLOCKED;

      assertThatThrownBy(() -> execute(db, script))
          .hasFieldOrPropertyWithValue("SQLState", "55P03");
      assertThat(DB.value("SELECT price FROM item WHERE id = 2")).isEqualTo("777");
    }
  }

  @Test
  void estimateThatTimesOutLeavesTheTransactionUsable() throws SQLException {
    try (EstimatingConnection db = DB.connect(PLANNED + "options=-c lock_timeout%3D20")) {
      execute(db, "BEGIN");

      assertThatThrownBy(() -> db.estimate(BLOCKED))
          .hasFieldOrPropertyWithValue("SQLState", "55P03");
      assertThat(value(db, LOOKUP)).isEqualTo("7");
    }
  }

  private static String aftermath(String url, Ending ending, Transaction transaction)
      throws Exception {
    try (Connection db = DriverManager.getConnection(url);
        Statement statement = db.createStatement()) {
      execute(db, "SET lock_timeout = " + (ending == Ending.LOCK_TIMEOUT ? 10 : 0));
      db.setAutoCommit(transaction == Transaction.NONE);
      if (transaction == Transaction.OPEN) {
        execute(db, LOOKUP);
      }
      SQLException failure = (SQLException) interrupt(db, statement, ending);
      Object state =
          db.isClosed() ? "closed" : db.unwrap(BaseConnection.class).getTransactionState();
      return failure.getClass() + " " + failure.getSQLState() + " " + state;
    }
  }

  private static Throwable interrupt(Connection db, Statement statement, Ending ending)
      throws Exception {
    int backend = db.unwrap(PGConnection.class).getBackendPID();
    statement.unwrap(PgStatement.class).setQueryTimeoutMs(ending == Ending.QUERY_TIMEOUT ? 200 : 0);
    db.setNetworkTimeout(Runnable::run, ending == Ending.NETWORK_TIMEOUT ? 200 : 0);
    Background running = Background.start(() -> statement.execute(BLOCKED));
    if (!ending.name().endsWith("TIMEOUT")) {
      DB.awaitLockWaiter();
      switch (ending) {
        case CANCEL -> statement.cancel();
        case CLOSE -> statement.close();
        default -> DB.run("SELECT pg_terminate_backend(" + backend + ")");
      }
    }
    return running.failure();
  }
}
