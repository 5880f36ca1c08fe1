package dev.plancast;

import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.Drift.Kind;
import dev.plancast.internal.observe.learn.DriftWatch;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DriftTest {

  private static final String GROW =
      "INSERT INTO item SELECT i, 'common' FROM generate_series(2001, 8000) i;";

  private final TestDatabase database = TestDatabase.create(TestDatabase.SHOP);
  private final List<Drift> heard = new CopyOnWriteArrayList<>();
  private final PlancastDataSource source = source(heard);

  @Test
  void eachKindOfChangeIsReportedOnceToEveryListenerAndTheLogger() throws Exception {
    List<Drift> heardElsewhere = new CopyOnWriteArrayList<>();
    CapturedLog log = new CapturedLog("dev.plancast");
    try (log;
        Connection connection = source.getConnection();
        Connection elsewhere = source(heardElsewhere).getConnection()) {
      awaitCheck(elsewhere);
      database.run(GROW + "CREATE INDEX \"by\nprice\" ON item (price); ANALYZE item");
      database.run("ALTER TABLE item ADD colour text, ALTER price TYPE bigint");
      awaitCheck(connection);
      awaitCheck(connection);
    }

    assertThat(heard)
        .extracting(Drift::kind)
        .containsExactly(Kind.SIZE, Kind.INDEXES, Kind.COLUMNS);
    assertThat(heard).allSatisfy(drift -> assertThat(drift.table()).contains("public.item"));
    assertThat(heard.get(0).message()).contains("from 2,000 rows to about 8,000 rows");
    assertThat(heard.get(1).message()).contains("the new index by\\nprice");
    assertThat(heard.get(2).message()).contains("new column colour", "type for the column price");
    assertThat(heardElsewhere).isEqualTo(heard);
    assertThat(
            log.lines.stream().filter(line -> line.contains(heard.get(0).database() + ": public.")))
        .containsExactlyElementsOf(heard.stream().map(drift -> "INFO " + drift.message()).toList());
  }

  @Test
  void growthIsNoticedBeforeAnalyzeAndALockedTableIsNotWaitedFor() throws Exception {
    try (Connection connection = source.getConnection();
        Connection locker = database.plain()) {
      awaitCheck(connection);
      database.run(GROW);
      String live = "SELECT pg_stat_get_live_tuples('item'::regclass)";
      TestDatabase.await(() -> Long.parseLong(database.value(live)) >= 8_000);
      value(connection, "SELECT * FROM note");
      locker.setAutoCommit(false);
      execute(locker, "LOCK item");
      long before = checks();
      TestDatabase.await(
          () -> value(connection, "SELECT count(*) FROM note").equals("0") && checks() > before);
      assertThat(value(connection, "SHOW lock_timeout")).isEqualTo("0");
      locker.rollback();
      awaitCheck(connection);
    }

    assertThat(heard).extracting(Drift::kind).containsExactly(Kind.SIZE);
  }

  @Test
  void anEmptiedTableHasShrunkAndThePageSaysSo() throws Exception {
    source.setOption("monitor", "true");
    try (Connection connection = source.getConnection()) {
      awaitCheck(connection);
      execute(connection, "TRUNCATE item");
      awaitCheck(connection);
    }

    assertThat(heard).singleElement().asString().endsWith("from 2,000 rows to about 0 rows");
    assertThat(StatementTable.get().page()).contains(heard.get(0).message());
  }

  @Test
  void driftThatHasEndedGoesAway() throws Exception {
    try (Connection connection = source.getConnection()) {
      awaitCheck(connection);
      execute(connection, "CREATE INDEX by_price ON item (price)");
      awaitCheck(connection);
      assertThat(StatementTable.get().drift()).contains(heard.get(0));

      execute(connection, "DROP INDEX by_price");
      awaitCheck(connection);
      assertThat(StatementTable.get().drift()).doesNotContain(heard.get(0));
    }
  }

  @Test
  void uncommittedDdlIsNoDriftAndACheckTakesNoSnapshotBeforeItsStatement() throws Exception {
    try (Connection connection = source.getConnection()) {
      awaitCheck(connection);
      connection.setAutoCommit(false);
      execute(connection, "CREATE INDEX ON item (price)");
      value(connection, TestDatabase.LOOKUP);
      connection.rollback();
      execute(connection, "SET TRANSACTION ISOLATION LEVEL SERIALIZABLE");
      awaitCheck(connection);

      assertThat(value(connection, "SHOW transaction_isolation")).isEqualTo("serializable");
    }
    assertThat(heard).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void withNoLimitOrListenerOnlyTablesWhoseEstimatesAreReadAreWatched(boolean afterTheRun)
      throws Exception {
    try (Connection connection = DriverManager.getConnection(database.url(""))) {
      for (int i = 0; i < 3; i++) {
        value(connection, TestDatabase.LOOKUP);
        settle();
      }
      assertThat(checks()).isZero();

      EstimatingConnection typed = connection.unwrap(EstimatingConnection.class);
      Estimate read =
          afterTheRun ? typed.lastEstimate().orElseThrow() : typed.estimate(TestDatabase.LOOKUP);
      settle();
      value(connection, "SELECT 1");

      assertThat(read.rows()).isOne();
      assertThat(checks()).isOne();
    }
  }

  /** Runs statements until the driver has read the catalog once more, and compared it. */
  private void awaitCheck(Connection connection) throws Exception {
    long before = checks();
    TestDatabase.await(
        () -> {
          for (int i = 0; i < 10; i++) {
            value(connection, "SELECT count(*) FROM item WHERE id < " + System.nanoTime() % 1000);
          }
          return checks() > before;
        });
    settle();
  }

  private static void settle() {
    assertThat(DriftWatch.WORKER.await(Duration.ofMinutes(1))).isTrue();
  }

  private long checks() throws SQLException {
    database.run("CREATE EXTENSION IF NOT EXISTS pg_stat_statements");
    return Long.parseLong(
        database.value(
            "SELECT coalesce(sum(calls), 0) FROM pg_stat_statements JOIN pg_database d ON d.oid = dbid"
                + " WHERE datname = current_database() AND query LIKE '%hashtextextended%'"));
  }

  private PlancastDataSource source(List<Drift> into) {
    PlancastDataSource made = new PlancastDataSource();
    made.setUrl(database.url("plancast.rememberSeconds=0.2"));
    made.addListener(
        new EstimateListener() {
          @Override
          public void onDrift(Drift drift) {
            // A loaded machine may well make the error rise.
            if (drift.kind() != Kind.ERROR) {
              into.add(drift);
            }
            throw new IllegalStateException("A listener's fault harms nothing");
          }
        });
    return made;
  }
}
