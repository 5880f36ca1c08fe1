package dev.plancast;

import static dev.plancast.GuardTest.refusal;
import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each test starts with the only slot held by a statement that waits for an advisory lock. */
class HeavyStatementTest {

  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);
  private static final String ONE_SLOT = "plancast.heavyMillis=2&plancast.heavySlots=1&";

  /** Estimated as a cross join, which the one-time filter then skips. */
  private static final String HEAVY = TestDatabase.RUNAWAY + " WHERE now() IS NULL";

  private Connection blocker;
  private Connection holder;
  private Background held;

  @BeforeEach
  void takeTheSlot() throws Exception {
    blocker = DB.plain();
    execute(blocker, "SELECT pg_advisory_lock(1)");
    holder = DB.connect(ONE_SLOT);
    held = Background.start(() -> value(holder, "SELECT pg_advisory_xact_lock(1); " + HEAVY));
    DB.awaitLockWaiter();
  }

  @AfterEach
  void freeTheSlot() throws Exception {
    blocker.close();
    held.failure();
    holder.close();
  }

  @Test
  void lightStatementsPassAndHeavyOnesFailAfterTheWait() throws SQLException {
    try (Connection db = DB.connect(ONE_SLOT + "plancast.heavyWaitMillis=20")) {
      db.setAutoCommit(false);
      assertThat(value(db, LOOKUP)).isEqualTo("7");

      assertThat((Throwable) refusal(db, HEAVY))
          .hasFieldOrPropertyWithValue("SQLState", "54L03")
          .hasMessageContaining("none of plancast.heavySlots=1 came free in 20 ms");
      assertThat(value(db, LOOKUP)).isEqualTo("7");
    }
  }

  @Test
  void waiterRunsWhenTheSlotComesFreeEvenByAFailure() throws Exception {
    try (Connection db = DB.connect(ONE_SLOT + "plancast.heavyWaitMillis=off")) {
      Background waiter = Background.start(() -> value(db, HEAVY));
      awaitQueued(waiter);

      DB.run("SELECT pg_cancel_backend(" + DB.awaitLockWaiter() + ")");

      assertThat(waiter.failure()).isNull();
    }
  }

  @Test
  void cancelCoversTheWait() throws Exception {
    try (Connection db = DB.connect(ONE_SLOT + "plancast.heavyWaitMillis=off");
        Statement statement = db.createStatement()) {
      Background waiter = Background.start(() -> statement.execute(HEAVY));
      awaitQueued(waiter);

      statement.cancel();

      assertThat(waiter.failure()).hasFieldOrPropertyWithValue("SQLState", "57014");
    }
  }

  @Test
  void queryTimeoutCoversTheWait() throws SQLException {
    try (Connection db = DB.connect(ONE_SLOT + "plancast.heavyWaitMillis=off");
        Statement statement = db.createStatement()) {
      statement.setQueryTimeout(1);

      assertThatThrownBy(() -> statement.execute(HEAVY))
          .hasFieldOrPropertyWithValue("SQLState", "57014");
    }
  }

  @Test
  void eachDatabaseHasItsOwnSlotsAndADryRunNeedsNone() throws SQLException {
    String impatient = ONE_SLOT + "plancast.heavyWaitMillis=0";
    try (Connection other = TestDatabase.create(TestDatabase.SHOP).connect(impatient);
        Connection dry = DB.connect(impatient + "&plancast.dryRun=true")) {
      assertThat(value(other, HEAVY)).isNull();
      assertThat(value(dry, HEAVY)).isNull();
    }
  }

  private static void awaitQueued(Background waiter) throws Exception {
    TestDatabase.await(() -> waiter.thread().getState() == Thread.State.TIMED_WAITING);
  }
}
