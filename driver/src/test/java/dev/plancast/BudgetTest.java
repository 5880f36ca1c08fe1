package dev.plancast;

import static dev.plancast.GuardTest.refusal;
import static dev.plancast.TestDatabase.execute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("try") // A block is needed only for its scope.
class BudgetTest {
  private static final TestDatabase DATABASE = TestDatabase.create(TestDatabase.SHOP);
  private static final String ALL_ITEMS = "SELECT * FROM item";

  /** Nothing refills during a test, and one {@link #SLOW} statement uses more than the burst. */
  private static final String RATE =
      "plancast.budgetMillisPerSecond=0.01&plancast.budgetBurstMillis=50";

  private static final String SLOW = "SELECT pg_sleep(0.06)";

  @Test
  void aTransactionIsRefusedTheStatementThatExceedsItsBudgetAndStaysUsable() throws SQLException {
    try (Connection db = DATABASE.connect("plancast.transactionStatements=2")) {
      db.setAutoCommit(false);
      execute(db, "INSERT INTO note (body) VALUES ('kept')");
      execute(db, "SET LOCAL work_mem = '8MB'; SELECT 1");

      QueryRejectedException refusal = refusal(db, "DELETE FROM note");
      assertThat(refusal.getSQLState()).isEqualTo("54L04");
      assertThat(refusal.getMessage())
          .contains("its transaction to 3 statements, and the budget is 2");
      assertThat(refusal.retryAfter()).isEmpty();
      db.commit();
      assertThat(TestDatabase.value(db, "SELECT count(*) FROM note WHERE body = 'kept'"))
          .isEqualTo("1");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"COMMIT", "ROLLBACK", "COMMIT AND CHAIN", "END; BEGIN"})
  void onlyTheEndOfATransactionRenewsItsBudget(String end) throws SQLException {
    try (Connection db = DATABASE.connect("plancast.transactionRows=3000")) {
      db.setAutoCommit(false);
      Savepoint start = db.setSavepoint("start");
      execute(db, ALL_ITEMS);
      db.rollback(start);
      execute(db, "ROLLBACK TO start");
      assertThat(refusal(db, ALL_ITEMS).getMessage()).contains("3,000 rows");
      execute(db, TestDatabase.LOOKUP);

      execute(db, end);
      db.setSavepoint();
      execute(db, ALL_ITEMS);
      db.rollback();
      db.setSavepoint();
      execute(db, ALL_ITEMS);
    }
  }

  @Test
  void withAutocommitEachCallHasTheBudgetAndABatchCountsItsEntries() throws SQLException {
    try (Connection db = DATABASE.connect("plancast.transactionStatements=2");
        Statement batch = db.createStatement()) {
      for (int i = 0; i < 3; i++) {
        execute(db, "SELECT 1");
        batch.addBatch("INSERT INTO note (body) VALUES ('batch')");
      }
      assertThatThrownBy(batch::executeBatch).hasMessageContaining("3 statements");
      assertThat(DATABASE.value("SELECT count(*) FROM note WHERE body = 'batch'")).isEqualTo("0");
    }
  }

  @Test
  void aBlockAddsUpEstimatedTimeAcrossConnections() throws SQLException {
    try (EstimatingConnection one = DATABASE.connect("");
        Connection other = DATABASE.connect("")) {
      double millis = one.estimate(ALL_ITEMS).millis();
      try (Limits.Block block = Budget.unlimited().millis(2.5 * millis).open()) {
        execute(one, ALL_ITEMS);
        execute(other, ALL_ITEMS);
        assertThat(refusal(one, ALL_ITEMS).getMessage()).contains("its block of code");
      }
      execute(one, ALL_ITEMS);
    }
  }

  @Test
  void aStatementMustFitEveryBlockAndARefusedOneCostsNone() throws SQLException {
    try (Connection db = DATABASE.connect("plancast.rejectRows=100000&plancast.sample=0");
        Limits.Block outer = Budget.unlimited().statements(2).open()) {
      try (Limits.Block inner = Budget.unlimited().statements(5).rows(100).open()) {
        assertThat(refusal(db, TestDatabase.RUNAWAY).getSQLState()).isEqualTo("54L01");
        assertThat(refusal(db, ALL_ITEMS).getMessage()).contains("100 rows");
        execute(db, "SELECT 1");
        execute(db, "SELECT 1");
        assertThat(refusal(db, "SELECT 1").getMessage()).contains("the budget is 2");
      }
    }
  }

  @Test
  void aKeyIsChargedItsRealTimeOnEveryConnectionAndOtherKeysGoOn() throws SQLException {
    try (Connection one = DATABASE.connect(RATE + "&plancast.budgetTag=tenant");
        Connection other = DATABASE.connect(RATE + "&plancast.budgetTag=tenant")) {
      execute(one, SLOW + " /*tenant='greedy'*/");

      QueryRejectedException refusal = refusal(other, "SELECT 1 /*tenant='greedy'*/");
      assertThat(refusal.getSQLState()).isEqualTo("54L05");
      assertThat(refusal.getMessage()).doesNotContain("greedy");
      // A debt of 10 ms or more, at 0.01 ms a second.
      assertThat(refusal.retryAfter().orElseThrow()).isGreaterThan(Duration.ofSeconds(900));
      execute(other, "SELECT 1 /*tenant='modest'*/");
      execute(other, "SELECT 1");
    }
  }

  @Test
  void aKeyInDebtIsRefusedWithoutAskingTheServer() throws SQLException {
    try (Connection db = DATABASE.connect(RATE + "&plancast.budgetKey=job")) {
      execute(db, SLOW);
    }
    try (Connection db = DATABASE.connect(RATE + "&plancast.budgetKey=job&" + Wiretap.OPTION)) {
      Wiretap.take();

      assertThat(refusal(db, ALL_ITEMS).estimate()).isEmpty();
      assertThat(Wiretap.take()).isEmpty();
    }
  }

  @Test
  void aStatementWhoseEstimateIsMoreThanIsLeftDoesNotRun() throws SQLException {
    try (Connection db = DATABASE.connect(RATE + "&plancast.budgetKey=planner")) {
      execute(db, "SELECT pg_sleep(0.005)");
      assertThat(refusal(db, TestDatabase.RUNAWAY).getSQLState()).isEqualTo("54L05");
    }
  }

  @Test
  void theApplicationsKeyComesBeforeATagAndEndsWithTheLoan() throws SQLException {
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setJdbcUrl(
          DATABASE.url(RATE + "&plancast.budgetTag=tenant&plancast.budgetOverrides=ops=off"));
      pool.setMaximumPoolSize(1);
      try (Connection db = pool.getConnection()) {
        db.setClientInfo("plancast.budgetKey", "agent");
        db.setClientInfo(db.getClientInfo());
        execute(db, SLOW);
        assertThat(refusal(db, "SELECT 1 /*tenant='ops'*/").getSQLState()).isEqualTo("54L05");
        try (Limits.Block exempt = Budget.chargeTo("ops")) {
          execute(db, SLOW);
          execute(db, SLOW);
        }
      }
      try (Connection db = pool.getConnection()) {
        execute(db, "SELECT 1");
        try (Limits.Block again = Budget.chargeTo("agent")) {
          assertThat(refusal(db, "SELECT 1").getSQLState()).isEqualTo("54L05");
        }
      }
    }
  }

  @Test
  void aDryRunRefusesNothingAndTellsWhatItWould() throws SQLException {
    List<Verdict> verdicts = new ArrayList<>();
    try (EstimatingConnection db = DATABASE.connect(RATE + "&plancast.dryRun=true")) {
      db.addListener(
          new EstimateListener() {
            @Override
            public void onEstimate(Execution execution) {
              verdicts.add(execution.verdict());
            }
          });
      try (Limits.Block key = Budget.chargeTo("rehearsal")) {
        execute(db, SLOW);
        execute(db, "SELECT 1");
      }
      try (Limits.Block none = Budget.unlimited().statements(0).open()) {
        execute(db, "SELECT 1");
      }
    }
    assertThat(verdicts)
        .containsExactly(Verdict.ALLOWED, Verdict.WOULD_REJECT, Verdict.WOULD_REJECT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "transactionMillis=2s | plancast.transactionMillis must be",
        "budgetMillisPerSecond=0 | plancast.budgetMillisPerSecond must be off, or from 0.001",
        "budgetBurstMillis=100 | plancast.budgetBurstMillis needs a rate",
        "budgetTag=tenant | plancast.budgetTag needs a rate",
        "budgetStore=redis://:secret@127.0.0.1 | plancast.budgetStore needs a rate",
        "budgetMillisPerSecond=1&plancast.budgetBurstMillis=off | must be auto, or from",
        "budgetMillisPerSecond=1&plancast.budgetTag=a,b | the name of one tag",
        "budgetOverrides=acme:5 | rules such as acme=500",
        "budgetOverrides=acme=5/0 | The burst of acme in plancast.budgetOverrides",
        "budgetOverrides=acme=5,acme=6 | names acme twice",
        "budgetOverrides=a=1&plancast.budgetStore=http://:secret@127.0.0.1 | must be a URL such as",
        "budgetOverrides=a=1&plancast.budgetStore=redis://:secret@127.0.0.1:port | must be a URL such as",
        "budgetMillisPerSecond=1;plancast.budgetStore=redis://:secret@127.0.0.1 | must be"
      })
  void aBadBudgetFailsTheConnect(String options, String cause) {
    assertThatThrownBy(() -> DATABASE.connect("plancast." + options))
        .hasMessageContaining(cause)
        .hasMessageNotContaining("secret")
        .hasNoCause();
  }

  @Test
  void aBadBlockIsAnErrorAtOnce() {
    assertThatThrownBy(() -> Budget.unlimited().millis(-1)).hasMessageContaining("millis must be");
    assertThatThrownBy(() -> Budget.chargeTo("")).hasMessageContaining("empty");
  }

  @Test
  void aTransactionIsChargedForItsOwnValuesAfterManyCheapOnes() throws SQLException {
    try (Connection db = DATABASE.connect("plancast.transactionRows=5000");
        PreparedStatement range = db.prepareStatement("SELECT * FROM item WHERE id <= ?")) {
      range.setInt(1, 1);
      for (int i = 0; i < 4; i++) {
        range.execute();
      }
      db.setAutoCommit(false);
      range.setInt(1, 2000);
      range.execute();
      range.execute();

      assertThatThrownBy(range::execute).hasMessageContaining("the budget is 5,000 rows");
    }
  }
}
