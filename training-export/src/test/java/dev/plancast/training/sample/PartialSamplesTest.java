package dev.plancast.training.sample;

import static dev.plancast.training.sample.Snapshots.sample;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.cardinality.Reach;
import dev.plancast.internal.feature.EncodedPlan;
import dev.plancast.internal.feature.Features;
import dev.plancast.internal.feature.PlanEncoder;
import dev.plancast.internal.feature.Vocabulary;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.SnapshotCodec;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.internal.text.HashBitmap;
import dev.plancast.internal.walk.PlanWalker;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.catalog.Selection;
import dev.plancast.training.evaluate.QError;
import dev.plancast.training.fit.Settings;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Row estimates from samples of a few percent, against the rows that PostgreSQL returns. */
class PartialSamplesTest {
  /**
   * Urgent cases have the most notes, and alone have escalations. Case 7 has 6,000 notes, and some
   * notes have no case. Team 5 has left, so its cases are all old. The queries are model-written.
   */
  private static final String URL =
      TestPostgres.newDatabase(
          """
          CREATE TABLE team AS SELECT i AS id, 'region' || i % 4 AS region FROM generate_series(1, 40) i;
          CREATE TABLE agent AS SELECT i AS id, i % 10 = 0 AS senior, nullif(i / 3, 0) AS boss FROM generate_series(1, 30000) i;
          CREATE TABLE cases AS
            SELECT i AS id, CASE WHEN i < 20000 THEN 1 + i % 40 ELSE 6 + i % 35 END AS team,
              i % 10 = 0 AS urgent, 1 + (i * 7 + 9) % 30000 AS agent,
              current_date - (60000 - i) / 60 AS opened
            FROM generate_series(1, 60000) i;
          CREATE TABLE note AS
            SELECT id AS of_case, k > 2 AS internal
            FROM cases, generate_series(1, CASE WHEN id = 7 THEN 6000 WHEN urgent THEN 10 ELSE 1 END) k
            UNION ALL SELECT NULL, false FROM generate_series(1, 9000);
          CREATE TABLE event (of_case int, kind text, day date) PARTITION BY RANGE (day);
          CREATE TABLE event_1 PARTITION OF event FOR VALUES FROM (MINVALUE) TO (current_date - 500);
          CREATE TABLE event_2 PARTITION OF event FOR VALUES FROM (current_date - 500) TO (current_date - 100);
          CREATE TABLE event_3 PARTITION OF event DEFAULT;
          INSERT INTO event SELECT id, CASE WHEN k > 1 AND urgent THEN 'escalated' ELSE 'seen' END, opened
            FROM cases, generate_series(1, 2) k;
          ALTER TABLE team ADD PRIMARY KEY (id);
          ALTER TABLE agent ADD PRIMARY KEY (id), ADD FOREIGN KEY (boss) REFERENCES agent;
          ALTER TABLE cases ADD PRIMARY KEY (id), ADD FOREIGN KEY (team) REFERENCES team,
            ADD FOREIGN KEY (agent) REFERENCES agent;
          ALTER TABLE note ADD FOREIGN KEY (of_case) REFERENCES cases;
          ALTER TABLE event ADD FOREIGN KEY (of_case) REFERENCES cases;
          CREATE INDEX ON agent (boss);
          CREATE INDEX ON cases (opened);
          CREATE INDEX ON note (of_case);
          CREATE INDEX ON event (of_case);
          ANALYZE""");

  private static final String DESCENDANTS =
      "WITH RECURSIVE t AS (SELECT id FROM agent WHERE %s"
          + " UNION ALL SELECT a.id FROM agent a JOIN t ON a.boss = t.id) SELECT * FROM t";

  /** As a model's file gives it back. */
  private static final Snapshot SNAPSHOT =
      SnapshotCodec.decode(
          SnapshotCodec.encode(
              Snapshots.take(URL, Selection.ALL, 1, new SampleSize(10_000, 1_000_000))));

  private static final PlanWalker ESTIMATOR = new PlanWalker(SNAPSHOT, Reach.JOINS);

  @Test
  void samplesAreSmallAndWeighUpToTheirTables() {
    for (String table : List.of("cases", "note", "event")) {
      TableSample sample = sample(SNAPSHOT, table);

      assertThat(sample.size()).isLessThan((int) sample.tableRows() / 8);
      assertThat(sample.weights().sum(null).rows())
          .isCloseTo(actual(run("SELECT * FROM " + table)), withinPercentage(5));
    }
  }

  @Test
  void recentRowsAreSampledMoreDensely() {
    NodeRows newest = ESTIMATOR.rows(run("SELECT * FROM cases WHERE opened > current_date - 10"));
    NodeRows oldest = ESTIMATOR.rows(run("SELECT * FROM cases WHERE opened < current_date - 990"));

    assertThat(newest.evidence().hits()).isGreaterThan(5 * oldest.evidence().hits());
    assertThat(newest.uncertainty()).isLessThan(oldest.uncertainty());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM cases c JOIN note n ON n.of_case = c.id WHERE c.urgent AND n.internal",
        "SELECT * FROM note n JOIN event e ON e.of_case = n.of_case WHERE n.internal AND e.kind = 'escalated'",
        "SELECT * FROM cases c JOIN event e ON e.of_case = c.id WHERE c.urgent AND e.kind = 'escalated' AND c.opened > current_date - 200",
        "SELECT * FROM cases c JOIN agent a ON a.id = c.agent WHERE a.senior AND c.urgent",
        "SELECT * FROM team t JOIN cases c ON c.team = t.id JOIN note n ON n.of_case = c.id WHERE t.region = 'region1'",
        "SELECT * FROM cases c WHERE NOT EXISTS (SELECT FROM note WHERE of_case = c.id AND internal)",
        "SELECT * FROM cases c FULL JOIN (SELECT * FROM note WHERE internal) n ON n.of_case = c.id",
        "WITH c AS MATERIALIZED (SELECT * FROM cases) SELECT * FROM c JOIN note n ON n.of_case = c.id WHERE c.urgent AND n.internal",
        "SELECT * FROM (SELECT * FROM cases WHERE urgent OFFSET 0) c JOIN note n ON n.of_case = c.id WHERE n.internal",
        "SELECT * FROM note WHERE of_case = 7",
        "SELECT * FROM note WHERE of_case IS NULL",
        "SELECT * FROM cases WHERE team = 5",
        "SELECT * FROM event WHERE kind = 'escalated' AND day > current_date - 300",
        "SELECT * FROM event_2 WHERE kind = 'escalated'",
        "SELECT extract(month FROM opened) FROM cases GROUP BY 1",
        "SELECT of_case FROM note WHERE internal GROUP BY 1",
        "SELECT t.region, n.internal FROM team t JOIN cases c ON c.team = t.id JOIN note n ON n.of_case = c.id WHERE c.urgent GROUP BY 1, 2",
        "SELECT kind, extract(year FROM day) FROM event GROUP BY 1, 2",
        "WITH RECURSIVE t AS (SELECT id FROM agent WHERE id = 2 UNION ALL SELECT a.id FROM agent a JOIN t ON a.boss = t.id) SELECT * FROM t"
      })
  void rowsAreCloseWhateverThePlan(String sql) {
    for (String planner :
        List.of(
            "SET max_parallel_workers_per_gather = 0",
            "SET enable_hashjoin = off; SET enable_mergejoin = off")) {
      // Only a hash or merge join can be full.
      Plan plan = run(sql.contains("FULL") ? "SELECT" : planner, sql);

      assertThat(QError.of(ESTIMATOR.rows(plan).rows(), actual(plan))).as(planner).isLessThan(1.35);
    }
  }

  @Test
  void recursionIsCountedOnlyIfThereWasSpaceForAllAncestors() {
    Plan plan = run(DESCENDANTS.formatted("id = 1"));
    List<Boolean> counted = new ArrayList<>();
    for (int bytes = 4_000; bytes < 400_000; bytes *= 2) {
      Selection agents = Selection.of(List.of("agent"), List.of(), List.of());
      Snapshot snapshot = Snapshots.take(URL, agents, 1, new SampleSize(1_000, bytes));
      NodeRows union = new PlanWalker(snapshot, Reach.JOINS).rows(plan).children().get(0);
      counted.add(union.evidence() != null);
      if (union.evidence() != null) {
        assertThat(QError.of(union.rows(), actual(plan))).as(bytes + " bytes").isLessThan(1.35);
      }
    }

    assertThat(counted).contains(true, false);
  }

  @Test
  void recursionThatEndsAtOnceIsNotChargedThePlannersTenRounds() {
    Plan plan = run(DESCENDANTS.formatted("id > 29000"));
    Features features = Settings.defaults(0).features();
    EncodedPlan.Step union =
        new PlanEncoder(features, new Vocabulary(List.of()), SNAPSHOT, new HashBitmap())
            .encode(plan)
            .steps()
            .get(1);
    double millis =
        IntStream.range(0, union.amounts().length).mapToDouble(i -> union.amounts()[i]).sum();

    // At the starting prices, a unit of the planner's cost is a microsecond.
    assertThat(millis).isLessThan(union.rows().ownCost() / 1000 / 5);
  }

  @Test
  void conditionsThatExcludeEachOtherGiveFarFewerRowsThanIndependence() {
    Plan plan =
        run(
            "SELECT * FROM cases c JOIN event e ON e.of_case = c.id WHERE NOT c.urgent AND e.kind = 'escalated'");
    NodeRows rows = ESTIMATOR.rows(plan);

    assertThat(actual(plan)).isZero();
    assertThat(rows.rows()).isPositive().isLessThan(plan.root().planned().rows() / 100);
    assertThat(rows.uncertainty()).isGreaterThan(1);
  }

  @Test
  void keyThatTheSampleLacksHasTheMeanChildren() {
    List<String> sampled = Snapshots.values(sample(SNAPSHOT, "cases"), "id");
    int absent =
        IntStream.range(10, 100).filter(id -> !sampled.contains("" + id)).findFirst().orElseThrow();

    assertThat(ESTIMATOR.rows(run("SELECT * FROM note WHERE of_case = " + absent)).rows())
        .isCloseTo(1.9, withinPercentage(15));
  }

  @Test
  void indexScanReadsUntilTheRowsThatPassBegin() {
    // Team 5's newest case is 40,000 from the end, and team 6 has every 35th.
    assertThat(rowsRead(5)).isCloseTo(40_400, withinPercentage(15));
    assertThat(rowsRead(6)).isBetween(120.0, 1_000.0);
  }

  private static double rowsRead(int team) {
    Plan plan = run("SELECT * FROM cases WHERE team = " + team + " ORDER BY opened DESC LIMIT 10");
    return ESTIMATOR.rows(plan).children().get(0).indexRowsRead(10).orElseThrow();
  }

  private static double actual(Plan plan) {
    return plan.root().actual().orElseThrow().rows();
  }

  private static Plan run(String sql) {
    return run("SELECT", sql);
  }

  private static Plan run(String settings, String sql) {
    try (Connection connection = DriverManager.getConnection(URL);
        Statement statement = connection.createStatement()) {
      statement.execute(settings);
      try (ResultSet plan =
          statement.executeQuery("EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) " + sql)) {
        plan.next();
        return PlanParser.parse(plan.getString(1));
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
