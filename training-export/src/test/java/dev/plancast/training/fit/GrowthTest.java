package dev.plancast.training.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.cardinality.Reach;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.walk.PlanWalker;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.evaluate.QError;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shop's samples, on a shop that has since taken three times as many new orders. */
class GrowthTest {

  private static final String GROWN =
      TestPostgres.newDatabase(
          Shop.SCHEMA
              + """
              ;INSERT INTO orders SELECT id + 6000 * n, customer, total, state
                FROM orders, generate_series(1, 3) n;
              SET session_replication_role = replica;
              INSERT INTO item SELECT order_id + 6000 * n, product, amount
                FROM item, generate_series(1, 3) n;
              ANALYZE
              """);

  private static final String CORRELATED =
      "SELECT * FROM orders WHERE state = 'open' AND total < 20";

  @ParameterizedTest
  @ValueSource(
      strings = {
        CORRELATED,
        "SELECT * FROM orders WHERE id < 500",
        "SELECT order_id, count(*) FROM item GROUP BY order_id",
        "SELECT product, count(*) FROM item GROUP BY product",
        "SELECT * FROM orders WHERE id > 5000",
        "SELECT * FROM item WHERE order_id BETWEEN 100 AND 2000",
        "SELECT * FROM customer c JOIN orders o ON o.customer = c.id WHERE c.id < 10",
        "SELECT * FROM orders o JOIN item i ON i.order_id = o.id WHERE o.total < 30 AND i.amount = 0",
        "SELECT * FROM customer c JOIN orders o ON o.customer = c.id JOIN item i ON i.order_id = o.id WHERE c.id < 5",
        "SELECT * FROM customer c WHERE age = 20 AND EXISTS (SELECT FROM orders WHERE customer = c.id AND total < 50)"
      })
  void scaledSamplesStillCountRows(String sql) throws SQLException {
    Plan plan = run(sql);

    assertThat(QError.of(rows(plan, 4), plan.root().actual().orElseThrow().rows())).isLessThan(1.3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.05, 20, Double.POSITIVE_INFINITY, Double.NaN})
  void sampleThatIsTooFarOutGivesWayToThePlanner(double growth) throws SQLException {
    Plan plan = run(CORRELATED);

    assertThat(rows(plan, growth)).isEqualTo(plan.root().planned().rows());
  }

  @Test
  void tableThatIsFilledAgainHasItsSampleBack() throws SQLException {
    PlanWalker estimator = new PlanWalker(Shop.SNAPSHOT, Reach.JOINS);
    estimator.rescale(new TableName("public", "orders"), 0);
    estimator.rescale(new TableName("public", "orders"), 4);

    assertThat(estimator.rows(run(CORRELATED)).rows()).isEqualTo(1200);
  }

  @Test
  void joinGrowsOnceWhicheverOfItsTablesComesLast() {
    Plan plan =
        PlanParser.parse(
            """
            [{"Plan": {"Node Type": "Hash Join", "Join Type": "Inner", "Plan Rows": 1,
              "Hash Cond": "(c.id = o.customer)", "Plans": [
              {"Node Type": "Seq Scan", "Parent Relationship": "Outer",
               "Relation Name": "customer", "Alias": "c", "Plan Rows": 4000},
              {"Node Type": "Hash Join", "Parent Relationship": "Inner", "Join Type": "Inner",
               "Plan Rows": 1, "Hash Cond": "(i.order_id = o.id)", "Plans": [
               {"Node Type": "Seq Scan", "Parent Relationship": "Outer",
                "Relation Name": "item", "Alias": "i", "Plan Rows": 192000},
               {"Node Type": "Seq Scan", "Parent Relationship": "Inner",
                "Relation Name": "orders", "Alias": "o", "Plan Rows": 24000}]}]}}]""");
    PlanWalker estimator = new PlanWalker(Shop.SNAPSHOT, Reach.JOINS);
    Shop.SNAPSHOT.catalog().tables().forEach(table -> estimator.rescale(table.name(), 4));

    assertThat(QError.of(estimator.rows(plan).rows(), 192_000)).isLessThan(1.3);
  }

  private static double rows(Plan plan, double growth) {
    PlanWalker estimator = new PlanWalker(Shop.SNAPSHOT, Reach.JOINS);
    estimator.rescale(new TableName("public", "orders"), growth);
    estimator.rescale(new TableName("public", "item"), growth);
    return estimator.rows(plan).rows();
  }

  private static Plan run(String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(GROWN);
        Statement statement = connection.createStatement();
        ResultSet plan = statement.executeQuery("EXPLAIN (ANALYZE, FORMAT JSON) " + sql)) {
      plan.next();
      return PlanParser.parse(plan.getString(1));
    }
  }
}
