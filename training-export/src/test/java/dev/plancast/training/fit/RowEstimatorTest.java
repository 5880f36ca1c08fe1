package dev.plancast.training.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.cardinality.PlanTop;
import dev.plancast.internal.cardinality.Reach;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.walk.PlanWalker;
import dev.plancast.training.evaluate.QError;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowEstimatorTest {

  private static final PlanWalker ESTIMATOR = new PlanWalker(Shop.SNAPSHOT, Reach.JOINS);

  private static final String PARALLEL =
      "SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; SET min_parallel_table_scan_size = 0";

  /** Settings that lead to each kind of join, and to parallel plans. */
  private static final List<String> PLANNERS =
      List.of(
          "SELECT",
          "SET enable_hashjoin = off; SET enable_mergejoin = off",
          "SET enable_hashjoin = off; SET enable_nestloop = off; SET enable_hashagg = off",
          PARALLEL);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM customer WHERE city = 'city7' AND age = 25",
        "SELECT * FROM customer WHERE city = 'city7' AND age = 26",
        "SELECT * FROM customer c JOIN orders o ON o.customer = c.id WHERE c.id < 10 AND o.state = 'paid'",
        "SELECT * FROM customer c LEFT JOIN orders o ON o.customer = c.id AND o.total < 9 WHERE c.age = 20",
        "SELECT * FROM customer c WHERE age = 20 AND EXISTS (SELECT FROM orders WHERE customer = c.id AND total < 50)",
        "SELECT * FROM customer c WHERE age = 20 AND NOT EXISTS (SELECT FROM orders WHERE customer = c.id)",
        "SELECT * FROM customer c JOIN orders o ON o.total = c.age WHERE c.city = 'city1' AND o.state = 'open'",
        "SELECT city, country FROM customer WHERE age < 30 GROUP BY city, country",
        "SELECT DISTINCT c.country FROM customer c JOIN orders o ON o.customer = c.id WHERE c.age < 30"
      })
  void isExactOnTablesThatAreSampledWhole(String sql) {
    for (String planner : PLANNERS) {
      assertThat(error(Shop.run(planner, sql))).as(planner).isLessThan(1.001);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM orders o JOIN item i ON i.order_id = o.id WHERE o.total < 30 AND i.amount = 0",
        "SELECT * FROM customer c JOIN orders o ON o.customer = c.id JOIN item i ON i.order_id = o.id WHERE c.id < 5",
        "SELECT * FROM item a JOIN item b ON a.order_id = b.order_id AND a.amount = b.amount WHERE a.product = 3",
        "SELECT o.id FROM orders o JOIN item i ON i.order_id = o.id WHERE o.state = 'open' GROUP BY o.id"
      })
  void followsCorrelationsThroughJoins(String sql) {
    for (String planner : PLANNERS) {
      assertThat(error(Shop.run(planner, sql))).as(planner).isLessThan(1.3);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM pg_class WHERE relpages > 3",
        "SELECT * FROM generate_series(1, 77)",
        "SELECT * FROM customer WHERE md5(city) < '5'",
        "SELECT * FROM customer WHERE city = 'founded later'",
        "SELECT * FROM customer WHERE joined > DATE '2031-01-01'"
      })
  void repeatsThePlannerWhereSamplesHaveNothingToSay(String sql) {
    Plan plan = Shop.run(sql);
    NodeRows root = ESTIMATOR.rows(plan);

    assertThat(root.rows()).isEqualTo(plan.root().planned().rows());
    assertThat(root.evidence()).isNull();
  }

  @Test
  void processedRowsAreThoseBelowASplitAggregate() {
    Plan plan =
        Shop.run(PARALLEL, "SELECT amount, count(*) FROM item GROUP BY amount ORDER BY 2 LIMIT 3");

    assertThat(PlanTop.processed(plan.root()).target().relation()).isEqualTo("item");
  }

  @Test
  void valueThatTheSampleLacksMayBeNewAndKeepsItsJoinAlive() {
    assertThat(
            estimate(
                    "SELECT * FROM customer c JOIN orders o ON o.customer = c.id WHERE c.id IN (5000, 5001)")
                .rows())
        .isGreaterThan(5);
  }

  @Test
  void openRangeFollowsThePlannerOnceTheTableHasGrown() {
    String plan = Shop.explain("", "SELECT * FROM customer WHERE joined > DATE '2021-05-01'");
    Plan grown = PlanParser.parse(plan.replaceFirst("\"Plan Rows\": \\d+", "\"Plan Rows\": 2000"));

    assertThat(ESTIMATOR.rows(PlanParser.parse(plan)).rows()).isEqualTo(27);
    assertThat(ESTIMATOR.rows(grown).rows()).isEqualTo(2000);
  }

  @Test
  void castThatChangesAKeyIsNotWalked() {
    NodeRows join =
        estimate("SELECT * FROM customer a JOIN customer b ON a.city::varchar(5) = b.city");

    assertThat(join.evidence()).isNull();
  }

  @Test
  void outerJoinThatClosesACycleKeepsItsPreservedSide() {
    NodeRows join =
        estimate(
            "SELECT * FROM customer c JOIN orders o ON o.customer = c.id LEFT JOIN item i ON i.order_id = o.id AND i.product = c.age");

    assertThat(join.rows()).isGreaterThanOrEqualTo(5000);
  }

  @Test
  void hugeCostIsKeptButThePenaltyOfADisabledScanIsNot() {
    assertThat(
            estimate(
                    "SELECT count(*) FROM generate_series(1, 1000000) a, generate_series(1, 1000000) b")
                .cost())
        .isGreaterThan(1e10);
    assertThat(estimate("SET enable_seqscan = off", "SELECT max(age) FROM customer").cost())
        .isLessThan(100);
  }

  @Test
  void correlatedInitPlanRunsForEachRowAndAHashedSubPlanOnce() {
    assertThat(
            mostLoops(
                estimate(
                    "SELECT (SELECT max(id) FROM orders o WHERE o.total = c.age) FROM customer c"),
                "orders"))
        .isEqualTo(1000);
    assertThat(
            mostLoops(estimate("SELECT age IN (SELECT total FROM orders) FROM customer"), "orders"))
        .isEqualTo(1);
  }

  private static double mostLoops(NodeRows rows, String table) {
    double own = rows.node().target().relation().equals(table) ? rows.loops() : 0;
    return rows.children().stream()
        .mapToDouble(child -> mostLoops(child, table))
        .reduce(own, Math::max);
  }

  private static NodeRows estimate(String... statements) {
    return ESTIMATOR.rows(PlanParser.parse(Shop.explain("", statements)));
  }

  private static double error(Plan plan) {
    return QError.of(
        ESTIMATOR.rows(plan).rows(), plan.root().actual().map(PlanNode.Actual::rows).orElseThrow());
  }
}
