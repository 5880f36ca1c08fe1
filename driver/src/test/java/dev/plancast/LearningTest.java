package dev.plancast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.plancast.Estimate.Source;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LearningTest {

  /** No plan shows how long it takes. */
  private static final String NAP =
      "SELECT pg_sleep(?::int / 1000.0) FROM item WHERE price = 7 LIMIT 1";

  private static final String WAITS = "SELECT * FROM item WHERE id BETWEEN 1 AND 2 FOR UPDATE";

  private static final String UNRELATED = "SELECT sum(price) FROM item";

  private final TestDatabase database = TestDatabase.create(TestDatabase.SHOP);

  @Test
  void runsOnOneConnectionCorrectTheEstimateOnAnother() throws SQLException {
    try (EstimatingConnection first = connect("");
        EstimatingConnection second = connect("");
        EstimatingConnection unlearning = database.connect("")) {
      Estimate before = second.estimate(NAP, 80);
      repeat(3, first, NAP, 80);

      Estimate after = second.estimate(NAP, 80);
      assertThat(before.millis()).isLessThan(20);
      assertThat(after.millis()).isGreaterThan(40);
      assertThat(after.source()).isEqualTo(Source.OBSERVED);
      assertThat(unlearning.estimate(NAP, 80)).isEqualTo(before);
    }
  }

  @Test
  void aRememberedPlanGetsTheCorrectedRows() throws SQLException {
    String sql = "SELECT * FROM item WHERE price + 0 < ?";
    try (EstimatingConnection connection = connect("")) {
      repeat(1, connection, sql, 2);
      assertThat(connection.lastEstimate().orElseThrow().rows()).isGreaterThan(100);

      repeat(1, connection, sql, 2);
      assertThat(connection.lastEstimate().orElseThrow().rows()).isEqualTo(40);
    }
  }

  @Test
  void oneTenantsCountIsNotAnothers() throws SQLException {
    String sql = "SELECT * FROM item WHERE price + ? < current_setting('app.tenant')::int";
    try (EstimatingConnection first = connect("");
        EstimatingConnection second = connect("")) {
      TestDatabase.execute(first, "SET app.tenant = 1");
      TestDatabase.execute(second, "SET app.tenant = 90");
      repeat(2, first, sql, 0);

      assertThat(first.estimate(sql, 0).rows()).isEqualTo(20);
      assertThat(second.estimate(sql, 0).rows()).isGreaterThan(100);
    }
  }

  @Test
  void valuesWithEqualHashCodesAreKeptApart() throws SQLException {
    String sql = "SELECT generate_series(1, ascii(?))";
    try (EstimatingConnection connection = connect("")) {
      repeat(2, connection, sql, "Aa");
      repeat(2, connection, sql, "BB");

      assertThat(connection.estimate(sql, "Aa").rows()).isEqualTo(65);
      assertThat(connection.estimate(sql, "BB").rows()).isEqualTo(66);
    }
  }

  @Test
  void aValueThatProvedExpensiveIsRefusedAfterManyCheapRuns() throws SQLException {
    try (EstimatingConnection connection = connect("")) {
      repeat(2, connection, NAP, 400);
      repeat(200, connection, NAP, 0);
      connection.setClientInfo("plancast.rejectMillis", "200");

      repeat(1, connection, NAP, 0);
      assertThatThrownBy(() -> repeat(1, connection, NAP, 400))
          .isInstanceOf(QueryRejectedException.class);
    }
  }

  @ParameterizedTest
  @CsvSource({"id = ?, false", "id + 0 = ?, true"})
  void aWriteThatATriggerMakesSlowIsRefusedUnlessItIsByKey(String condition, boolean refused)
      throws SQLException {
    String sql = "UPDATE item SET price = 1 WHERE " + condition + " RETURNING id";
    database.run(
        """
        CREATE FUNCTION nap() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(0.5); RETURN NEW; END';
        CREATE TRIGGER nap BEFORE UPDATE ON item FOR EACH ROW WHEN (NEW.id = 13) EXECUTE FUNCTION nap()""");
    try (EstimatingConnection connection = connect("plancast.rejectMillis=400")) {
      for (int round = 0; round < 3; round++) {
        repeat(30, connection, sql, 1);
        repeat(1, connection, sql, 13);
      }
      repeat(30, connection, sql, 2);

      Throwable last = catchThrowable(() -> repeat(1, connection, sql, 13));
      assertThat(last instanceof QueryRejectedException).isEqualTo(refused);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {WAITS, "UPDATE item SET price = 0 WHERE id = 1 RETURNING id"})
  void runsBehindALockGetNothingRefused(String sql) throws Exception {
    try (EstimatingConnection connection = connect("plancast.rejectMillis=100")) {
      for (int i = 0; i < 4; i++) {
        runBehindLock(connection, sql);
      }

      assertThat(TestDatabase.value(connection, sql)).isEqualTo("1");
    }
  }

  @Test
  void slowFunctionsMoveNoOtherEstimate() throws SQLException {
    try (EstimatingConnection connection = connect("plancast.rejectMillis=2000")) {
      double before = connection.estimate(UNRELATED).millis();
      for (int i = 0; i < 3; i++) {
        database.run(
            "CREATE FUNCTION f"
                + i
                + "() RETURNS void LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(0.05); END'");
        TestDatabase.value(connection, "SELECT f" + i + "()");
      }

      assertUnmoved(connection, before);
    }
  }

  @Test
  void lockWaitsMoveNoOtherEstimate() throws Exception {
    try (EstimatingConnection connection = connect("plancast.rejectMillis=2000")) {
      double before = connection.estimate(UNRELATED).millis();
      for (String column : List.of("id", "kind", "price")) {
        runBehindLock(connection, WAITS.replace("*", column));
      }

      assertUnmoved(connection, before);
    }
  }

  /** To the driver, a busy client looks like a server on which every key lookup is slow. */
  @Test
  void delayedKeyLookupsMoveNoOtherEstimate() throws SQLException {
    database.run(
        "CREATE VIEW delayed AS SELECT * FROM item WHERE pg_sleep(0.025) IS NOT NULL AND id = 1");
    try (EstimatingConnection connection = connect("plancast.rejectMillis=2000")) {
      double before = connection.estimate(UNRELATED).millis();
      for (int i = 0; i < 24; i++) {
        TestDatabase.value(connection, "SELECT id AS c" + i + " FROM delayed");
      }

      assertUnmoved(connection, before);
    }
  }

  /** One test has both kinds of refusal, so that it waits once. */
  @Test
  void refusalsThatRestOnLearningShowTheModelsFigureAndDoNotLast() throws Exception {
    String slow = "SELECT pg_sleep(seconds) FROM nap";
    String cancelled = "SELECT pg_sleep(seconds * 1000) FROM nap /*plancast.cancelMillis='500'*/";
    database.run("CREATE TABLE nap AS SELECT 0.3 AS seconds; ANALYZE nap");
    try (EstimatingConnection connection = connect("plancast.rejectMillis=200")) {
      Estimate model = connection.estimate(slow);
      TestDatabase.value(connection, slow);
      TestDatabase.value(connection, slow);
      assertThatThrownBy(() -> TestDatabase.value(connection, cancelled))
          .hasMessageContaining("plancast cancelled");
      assertThatThrownBy(() -> TestDatabase.value(connection, slow))
          .hasMessageContaining("observed), which meets plancast.rejectMillis=200")
          .hasMessageContaining("the model's own is " + model);
      assertThat(isRefused(connection, cancelled)).isTrue();

      database.run("UPDATE nap SET seconds = 0");
      for (String sql : List.of(slow, cancelled)) {
        TestDatabase.await(() -> !isRefused(connection, sql));
        assertThat(isRefused(connection, sql)).isFalse();
      }
    }
  }

  @Test
  void aCursorThatWasLeftUnreadExcusesNothing() throws SQLException {
    try (EstimatingConnection connection = connect("");
        Statement statement = connection.createStatement()) {
      Estimate before = connection.estimate(TestDatabase.RUNAWAY);
      connection.setAutoCommit(false);
      statement.setFetchSize(10);
      for (int i = 0; i < 4; i++) {
        try (ResultSet rows = statement.executeQuery(TestDatabase.RUNAWAY)) {
          rows.next();
        }
      }

      Estimate after = connection.estimate(TestDatabase.RUNAWAY);
      assertThat(after.millis()).isGreaterThanOrEqualTo(before.millis());
      assertThat(after.rows()).isEqualTo(before.rows());
    }
  }

  @Test
  void aResultOfWhichOneRowWasReadStillGivesItsTime() throws SQLException {
    String sql =
        "SELECT count(*) FROM item a, item b, item c WHERE a.id + 0 < 0 AND b.id + 0 < 0 AND c.id + 0 < 0";
    try (EstimatingConnection connection = connect("")) {
      Estimate before = connection.estimate(sql);
      for (int i = 0; i < 4; i++) {
        TestDatabase.value(connection, sql);
      }

      assertThat(connection.estimate(sql).millis()).isLessThan(before.millis() / 10);
      assertThat(connection.estimate(sql).rows()).isEqualTo(1);
    }
  }

  private EstimatingConnection connect(String options) throws SQLException {
    return DriverManager.getConnection(database.url(options)).unwrap(EstimatingConnection.class);
  }

  private void runBehindLock(Connection connection, String sql) throws Exception {
    try (Connection holder = database.plain()) {
      holder.setAutoCommit(false);
      TestDatabase.execute(holder, WAITS);
      FutureTask<String> waiter = new FutureTask<>(() -> TestDatabase.value(connection, sql));
      new Thread(waiter).start();
      database.awaitLockWaiter();
      TestDatabase.execute(holder, "SELECT pg_sleep(0.15)");
      holder.rollback();
      waiter.get();
    }
  }

  private static void assertUnmoved(EstimatingConnection connection, double before)
      throws SQLException {
    assertThat(connection.estimate(UNRELATED).millis()).isEqualTo(before);
    assertThat(isRefused(connection, UNRELATED)).isFalse();
  }

  private static boolean isRefused(Connection connection, String sql) throws SQLException {
    try {
      TestDatabase.value(connection, sql);
      return false;
    } catch (QueryRejectedException e) {
      return true;
    }
  }

  private static void repeat(int runs, Connection connection, String sql, Object value)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.setObject(1, value);
      for (int i = 0; i < runs; i++) {
        try (ResultSet rows = statement.executeQuery()) {
          while (rows.next()) {
            rows.getObject(1);
          }
        }
      }
    }
  }
}
