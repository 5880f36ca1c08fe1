package dev.plancast.training.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.plancast.internal.cardinality.Reach;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelLoader;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.rule.NodeRules;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.walk.PlanWalker;
import dev.plancast.internal.work.ExpressionPrices;
import dev.plancast.internal.work.NodeWork;
import dev.plancast.internal.work.WorkEstimate;
import dev.plancast.training.ServerVersions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each major version prints sub-plans, windows and functions in its own way. */
@ParameterizedClass(name = "PostgreSQL {0}")
@MethodSource("dev.plancast.training.ServerVersions#available")
class PlanReadingTest {
  private static final double ENTRIES = 20_000;

  private static final String SCHEMA =
      """
      CREATE TABLE shelf (id int PRIMARY KEY, name text);
      CREATE TABLE entry (id int, shelf int, state text, note text);
      INSERT INTO shelf SELECT i, 'shelf ' || i FROM generate_series(1, 50) i;
      INSERT INTO entry SELECT i, 1 + i % 50, CASE WHEN i > 19500 THEN 'open' ELSE 'shut' END,
        md5(i::text) FROM generate_series(1, 20000) i;
      ALTER TABLE entry ADD PRIMARY KEY (id);
      ANALYZE shelf, entry
      """;

  private static Snapshot samples;
  private static Connection connection;

  @Parameter int version;

  @BeforeParameterizedClassInvocation
  static void load(int version) throws SQLException {
    String url = ServerVersions.newDatabase(version, "plan_reading", SCHEMA);
    samples = samples == null ? Shop.sample(url) : samples;
    connection = DriverManager.getConnection(url);
  }

  @AfterParameterizedClassInvocation
  static void disconnect() throws SQLException {
    connection.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT EXISTS (SELECT FROM entry WHERE state = 'shut')",
        "SELECT * FROM entry LIMIT 30 OFFSET 30",
        "SELECT name, EXISTS (SELECT FROM entry e WHERE e.id >= s.id) FROM shelf s WHERE id < 4",
        "SELECT coalesce((SELECT name FROM shelf WHERE id = 3), (SELECT max(note) FROM entry))",
        "SELECT CASE WHEN EXISTS (SELECT FROM shelf) THEN 0 ELSE (SELECT sum(shelf) FROM entry) END",
        "SELECT CASE WHEN name = 'none' THEN (SELECT max(note) FROM entry) END FROM shelf WHERE id = 1",
        "SELECT max(note) FROM entry WHERE NOT EXISTS (SELECT FROM shelf)",
        "SELECT id, row_number() OVER () FROM entry LIMIT 5",
        "SELECT id, sum(shelf) OVER (ORDER BY id) FROM entry LIMIT 5",
        "WITH e AS MATERIALIZED (SELECT * FROM entry) SELECT * FROM e LIMIT 10",
        "WITH e AS MATERIALIZED (SELECT * FROM entry), f AS MATERIALIZED (TABLE e) TABLE f LIMIT 10",
        "SELECT name FROM shelf UNION ALL (SELECT note FROM entry ORDER BY note) LIMIT 10"
      })
  void leavesOutWorkThatNeverHappens(String sql) {
    for (Snapshot snapshot : List.of(samples, Snapshot.EMPTY)) {
      assertThat(read(work(plan(sql), snapshot).expected(), "entry")).isLessThan(100);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id, count(*) OVER () FROM entry ORDER BY id LIMIT 5",
        "SELECT id, ntile(4) OVER (ORDER BY id) FROM entry LIMIT 5",
        "SELECT * FROM entry ORDER BY note LIMIT 30",
        "SELECT (SELECT max(note) FROM entry)",
        "SELECT CASE WHEN EXISTS (SELECT FROM shelf) THEN (SELECT max(note) FROM entry) END",
        "SELECT name NOT IN (SELECT note FROM entry) FROM shelf",
        "WITH e AS MATERIALIZED (TABLE entry) SELECT (SELECT id FROM e LIMIT 1), count(*) FROM e",
        "WITH e AS (UPDATE entry SET note = '' RETURNING id) SELECT * FROM e LIMIT 1",
        "SELECT name FROM shelf UNION ALL (SELECT note FROM entry ORDER BY note) LIMIT 60"
      })
  void keepsWorkThatMustFinish(String sql) {
    for (Snapshot snapshot : List.of(samples, Snapshot.EMPTY)) {
      assertThat(read(work(plan(sql), snapshot).expected(), "entry"))
          .isCloseTo(ENTRIES, withinPercentage(10));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM generate_series(timestamp '2020-01-01', '2020-01-03', '1 minute')",
        "SELECT * FROM generate_series(now() - interval '150 minutes', now(), '1 hour')",
        "SELECT * FROM generate_series(current_date, current_date + 6, '1 day')",
        "SELECT generate_series(1.0, 2.0, 0.25) FROM shelf",
        "SELECT * FROM jsonb_array_elements('[1, [2, 3], {\"a\": 4}]')",
        "SELECT * FROM json_each('{\"a\": [1, 2], \"b\": 3}')",
        "SELECT * FROM regexp_split_to_table('a, b, c, d', ',\\s*')",
        "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 2 FROM r WHERE n < 9001) TABLE r",
        "WITH RECURSIVE r(n) AS (SELECT 700 UNION ALL SELECT n - 1 FROM r WHERE n >= 1) TABLE r"
      })
  void argumentsGiveTheRowsOfAFunctionOrACounter(String sql) {
    assertThat(work(plan(sql), Snapshot.EMPTY).expected().made())
        .isCloseTo(
            explain("ANALYZE,", sql).root().actual().orElseThrow().rows(), withinPercentage(0.01));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT count(*) FROM entry e WHERE shelf = 1 OR EXISTS (SELECT FROM entry o WHERE o.shelf = e.id)",
        "SELECT sum(CASE WHEN e.id IN (SELECT shelf FROM entry) THEN 1 END) FROM entry e",
        "SELECT count(*) FROM entry e WHERE id NOT IN (SELECT shelf FROM entry)"
      })
  void hashedSubPlanRunsOnce(String sql) {
    for (Snapshot snapshot : List.of(samples, Snapshot.EMPTY)) {
      assertThat(read(work(plan(sql), snapshot).expected(), "entry"))
          .isCloseTo(2 * ENTRIES, withinPercentage(20));
    }
    assertThat(ModelLoader.builtin(Device.CPU).score(plan(sql)).millis()).isLessThan(100);
  }

  @Test
  void correlatedSubPlanRunsForEachRowThatReachesIt() {
    Plan plan =
        plan(
            "SELECT CASE WHEN id <= 5 THEN (SELECT max(note) FROM entry WHERE shelf = s.id) END FROM shelf s");

    assertThat(read(work(plan, samples).expected(), "entry"))
        .isCloseTo(5 * ENTRIES, withinPercentage(10));
  }

  @Test
  void runConditionEndsAWindow() {
    assumeTrue(version >= 15, "Earlier versions filter all of a window's rows");
    Plan plan =
        plan("SELECT * FROM (SELECT id, rank() OVER (ORDER BY id) r FROM entry) e WHERE r < 20");

    for (Snapshot snapshot : List.of(samples, Snapshot.EMPTY)) {
      assertThat(work(plan, snapshot).expected().made()).isCloseTo(19, withinPercentage(1));
      assertThat(read(work(plan, snapshot).expected(), "entry")).isLessThan(100);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM entry TABLESAMPLE SYSTEM (5) WHERE ctid < '(5,1)' OR note = '(SubPlan 9)'",
        "SELECT * FROM entry WHERE ctid = '(0,1)' FOR UPDATE",
        "SELECT * FROM entry WHERE ctid < '(5,1)'",
        "SELECT min(id), max(id) FROM entry",
        "SELECT id FROM shelf INTERSECT SELECT shelf FROM entry",
        "SELECT ARRAY(SELECT id FROM entry WHERE shelf = s.id) FROM shelf s WHERE id > ALL (SELECT shelf FROM entry)",
        "SELECT * FROM shelf s WHERE (id, name) = (SELECT id, note FROM entry WHERE id = s.id)",
        "UPDATE shelf s SET (id, name) = (SELECT id, note FROM entry WHERE id = s.id)",
        "SELECT * FROM shelf s WHERE NOT EXISTS (SELECT FROM entry WHERE shelf = s.id)",
        "SELECT shelf, state, count(*) FROM entry GROUP BY ROLLUP (1, 2)"
      })
  void everyPartOfThePlanIsKnown(String sql) {
    assertThat(NodeRules.unknownPart(plan(sql))).isEmpty();
  }

  private static double read(NodeWork root, String table) {
    return WorkEstimatorTest.read(root, table);
  }

  private static WorkEstimate work(Plan plan, Snapshot snapshot) {
    return new PlanWalker(snapshot, Reach.JOINS).work(plan);
  }

  /** Plans a statement as the driver does. */
  private static Plan plan(String sql) {
    return explain(ExpressionPrices.needVerbosePlan(sql) ? "VERBOSE," : "", sql);
  }

  private static Plan explain(String options, String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.execute("SET jit = off");
      return PlanParser.parse(Shop.explain(statement, options, sql));
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
