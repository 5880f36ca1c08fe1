package dev.plancast;

import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.ref.WeakReference;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** From its tenth execution, the server may run a prepared statement with a generic plan. */
class GenericPlanTest {
  private static final TestDatabase DB =
      TestDatabase.create(
          """
          CREATE TABLE job AS SELECT i AS id, i % 50 AS org,
            CASE WHEN i % 2 = 0 THEN 'done' ELSE 'failed' END AS state,
            CASE WHEN i <= 6000 THEN 0 ELSE i END AS owner
          FROM generate_series(1, 20000) i;
          ALTER TABLE job ADD PRIMARY KEY (id);
          CREATE INDEX job_state ON job (state);
          CREATE INDEX job_owner ON job (owner);
          CREATE TABLE part (k int, v int) PARTITION BY LIST (k);
          CREATE TABLE part_1 PARTITION OF part FOR VALUES IN (1);
          CREATE TABLE part_2 PARTITION OF part FOR VALUES IN (2);
          INSERT INTO part SELECT CASE WHEN i <= 10 THEN 1 ELSE 2 END, i FROM generate_series(1, 5000) i;
          ANALYZE""");

  /** No job is queued. The generic plan expects half to be, and so walks the whole primary key. */
  private static final String NEXT = "SELECT * FROM job WHERE state = ? ORDER BY id LIMIT 1";

  private static final String COUNTS =
      "SELECT string_agg(generic_plans || '/' || custom_plans, ' ' ORDER BY statement)"
          + " FROM pg_prepared_statements WHERE statement LIKE '%job%' AND statement NOT LIKE '%/%'";

  @ParameterizedTest
  @ValueSource(strings = {"", "plancast.rememberSeconds=0"})
  void tenthExecutionIsJudgedByTheGenericPlan(String options) throws SQLException {
    try (EstimatingConnection db = DB.connect("plancast.rejectMillis=1e9&" + options)) {
      List<Double> millis = new ArrayList<>();
      for (int i = 1; i <= 13; i++) {
        run(db, NEXT, "queued");
        millis.add(db.lastEstimate().orElseThrow().millis());
      }

      assertThat(value(db, COUNTS)).isEqualTo("4/5");
      assertThat(millis.subList(0, 9)).allMatch(custom -> custom < 0.2);
      assertThat(millis.subList(9, 13)).allMatch(generic -> generic > 0.5);
      assertThat(db.estimate(NEXT, "queued").millis()).isGreaterThan(0.5);
      assertThat(db.estimate(NEXT, "done").millis()).isLessThan(0.2);
    }
  }

  @Test
  void limitRefusesTheGenericPlanOnlyOnTheConnectionThatHasIt() throws SQLException {
    String url = DB.url("plancast.rejectMillis=0.5");
    try (Connection old = DriverManager.getConnection(url);
        Connection fresh = DriverManager.getConnection(url)) {
      for (int i = 1; i <= 9; i++) {
        run(old, NEXT, "queued" + i % 2);
      }

      assertThatThrownBy(() -> run(old, NEXT, "queued1"))
          .isInstanceOf(QueryRejectedException.class);
      run(fresh, NEXT, "queued1");
      run(old, NEXT, "done");
    }
  }

  @Test
  void serverChoosesAsItWouldWithoutPlancast() throws SQLException {
    List<String> counts = new ArrayList<>();
    for (String url : List.of(DB.plainUrl(""), DB.url("plancast.warnMillis=0"))) {
      try (Connection db = DriverManager.getConnection(url)) {
        for (int i = 0; i < 30; i++) {
          run(db, NEXT, "done");
          run(db, "SELECT count(*) FROM job WHERE id < ?", i < 14 ? 3 : 18_000);
          run(db, "SELECT count(*) FROM job WHERE id > ?", 19_990);
        }
        counts.add(value(db, COUNTS) + value(db, "SELECT count(*) FROM pg_prepared_statements"));
      }
    }
    assertThat(counts.get(1)).isEqualTo(counts.get(0)).contains("21/5", "0/26");
  }

  @Test
  void customPlanIsJudgedWhileTheServerKeepsToIt() throws SQLException {
    try (EstimatingConnection db = DB.connect("plancast.warnMillis=0")) {
      for (int i = 0; i < 30; i++) {
        run(db, "SELECT sum(org) FROM job WHERE state = ?", "queued");
        assertThat(db.lastEstimate().orElseThrow().plannerCost()).isLessThan(20);
      }
      assertThat(value(db, COUNTS)).isEqualTo("0/26");
    }
  }

  @Test
  void commonValueKeepsItsRowsUnderAPlanForAverageOnes() throws SQLException {
    String owned = "SELECT * FROM job WHERE owner = ?";
    try (EstimatingConnection db = DB.connect("plancast.rejectRows=2000")) {
      for (int i = 0; i < 12; i++) {
        run(db, owned, 10_000 + i);
      }

      assertThat(value(db, COUNTS)).isEqualTo("3/5");
      assertThat(db.estimate(owned, 0).rows()).isBetween(5_000.0, 7_000.0);
      assertThatThrownBy(() -> run(db, owned, 0)).isInstanceOf(QueryRejectedException.class);
    }
  }

  @Test
  void planCacheModeDecides() throws SQLException {
    try (EstimatingConnection db = DB.connect("plancast.warnMillis=0")) {
      execute(db, "SET plan_cache_mode = force_generic_plan");
      run(db, NEXT, "it's \"queued\"\\\n");
      assertThat(db.lastEstimate().orElseThrow().millis()).isGreaterThan(0.5);
      assertThat(db.estimate("SELECT * FROM part WHERE k = ?", 1).rows()).isEqualTo(10);
      assertThat(db.estimate("SELECT * FROM part WHERE k = ?", 2).rows()).isEqualTo(4990);

      execute(db, "SET plan_cache_mode = force_custom_plan");
      for (int i = 0; i < 12; i++) {
        run(db, NEXT, "queued");
        assertThat(db.lastEstimate().orElseThrow().millis()).isLessThan(0.2);
      }
    }
  }

  @Test
  void lookupOfOnePartitionWaitsForNoLockOnAnother() throws SQLException {
    try (Connection db = DB.connect("plancast.rejectMillis=1e9&options=-c lock_timeout%3D2s");
        Connection locker = DB.plain()) {
      locker.setAutoCommit(false);
      execute(locker, "LOCK part_2");
      // The server itself makes a generic plan, and so locks them all, at the tenth execution.
      for (int i = 1; i <= 9; i++) {
        run(db, "SELECT * FROM part WHERE k = ?", 1);
      }
      assertThat(
              db.unwrap(EstimatingConnection.class)
                  .estimate("SELECT * FROM part WHERE k = ?", 1)
                  .rows())
          .isEqualTo(10);
    }
  }

  @Test
  void genericPlanGoesWhenItsIndexDoes() throws Exception {
    DB.run(
        "CREATE TABLE task AS TABLE job; CREATE INDEX task_id ON task (id); CREATE INDEX ON task (state); ANALYZE task");
    String next = NEXT.replace("job", "task");
    try (EstimatingConnection db =
        DB.connect("plancast.warnMillis=0&plancast.rememberSeconds=0.2")) {
      execute(db, "SET plan_cache_mode = force_generic_plan");
      assertThat(db.estimate(next, "queued").nodes())
          .anyMatch(node -> node.index().equals("task_id"));
      DB.run("DROP INDEX task_id");
      Thread.sleep(210);
      assertThat(db.estimate(next, "queued").nodes())
          .noneMatch(node -> node.index().equals("task_id"));
    }
  }

  @Test
  void connectionKeepsNoValueOfAnEarlierStatement() throws Exception {
    try (Connection db = DB.connect("prepareThreshold=1")) {
      WeakReference<String> value = runWithNewValue(db);
      execute(db, "SELECT 1");

      TestDatabase.await(
          () -> {
            System.gc();
            return value.get() == null;
          });
    }
  }

  private static WeakReference<String> runWithNewValue(Connection db) throws SQLException {
    String value = "queued".repeat(1_000);
    run(db, NEXT, value);
    return new WeakReference<>(value);
  }

  private static void run(Connection db, String sql, Object value) throws SQLException {
    try (PreparedStatement statement = db.prepareStatement(sql)) {
      statement.setObject(1, value);
      statement.execute();
    }
  }
}
