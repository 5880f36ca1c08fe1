package dev.plancast.training.planfile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.TestPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextPlanTest {

  private static final String SCHEMA =
      """
      CREATE TABLE users (id int PRIMARY KEY, name varchar(20), active boolean);
      CREATE TABLE orders (id int PRIMARY KEY, user_id int, total numeric, day date);
      CREATE INDEX ON orders (user_id);
      CREATE SCHEMA "Odd.one";
      CREATE TABLE "Odd.one"."a ""b"" on c" ("it's" int);
      CREATE INDEX "using on" ON "Odd.one"."a ""b"" on c" ("it's");
      CREATE TABLE parts (k int) PARTITION BY HASH (k);
      CREATE TABLE parts0 PARTITION OF parts FOR VALUES WITH (MODULUS 2, REMAINDER 0);
      CREATE TABLE parts1 PARTITION OF parts FOR VALUES WITH (MODULUS 2, REMAINDER 1);
      CREATE INDEX ON parts (k);
      INSERT INTO users SELECT i, 'u' || i, i % 2 = 0 FROM generate_series(1, 200) i;
      INSERT INTO orders
        SELECT i, i % 150, i % 97, date '2020-01-01' + i % 300 FROM generate_series(1, 5000) i;
      ANALYZE;
      """;

  private static Connection connection;

  @TempDir Path folder;

  @BeforeAll
  static void connect() throws SQLException {
    // In the extended protocol, auto_explain reports a query only when its portal is closed.
    connection =
        DriverManager.getConnection(TestPostgres.newDatabase(SCHEMA) + "&preferQueryMode=simple");
    connection.setAutoCommit(false);
  }

  @AfterAll
  static void disconnect() throws SQLException {
    connection.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT 1 WHERE false",
        "SELECT * FROM orders o WHERE id < 50 ORDER BY id DESC LIMIT 3 FOR UPDATE",
        "SELECT * FROM orders WHERE user_id = 3 OR id < 5",
        "SELECT name, sum(total) FROM users u LEFT JOIN orders o ON u.id = user_id AND total > u.id"
            + " WHERE name ILIKE 'U1%' GROUP BY 1 HAVING count(*) > 1 ORDER BY 2 DESC NULLS LAST",
        "SELECT * FROM users u FULL JOIN orders o ON o.id = u.id",
        "SELECT * FROM users u WHERE NOT EXISTS (SELECT FROM orders WHERE total = u.id)",
        "SELECT (SELECT max(total) FROM orders WHERE user_id = u.id) FROM users u"
            + " JOIN orders o USING (id) WHERE u.id > (SELECT 190) AND u.id NOT IN (TABLE parts)",
        "SELECT * FROM users JOIN orders USING (id) WHERE users.id = (SELECT 0)",
        "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n < 5)"
            + " SELECT * FROM r, r other, generate_series(1, 2) g, (VALUES (1), (2)) v",
        "SELECT id FROM users EXCEPT ALL SELECT user_id FROM orders",
        "SELECT rank() OVER (ORDER BY id, total) FROM orders TABLESAMPLE SYSTEM (100)",
        "SELECT user_id, day, count(*) FROM orders GROUP BY CUBE (user_id, day)",
        "SELECT * FROM users WHERE name IN ('a b', 'it''s  (cost=') OR name = E'x\\n\\n->  y'",
        "SELECT * FROM \"Odd.one\".\"a \"\"b\"\" on c\" \"My Alias\" WHERE \"it's\" = 1",
        "SELECT * FROM parts UNION ALL SELECT id FROM users ORDER BY 1",
        "UPDATE parts SET k = k + 1 WHERE k < 5",
        "INSERT INTO users VALUES (1) ON CONFLICT (id) DO UPDATE SET name = '' WHERE users.active",
        "MERGE INTO users u USING parts ON u.id = k WHEN MATCHED THEN DELETE"
      })
  void textAndJsonGiveTheSamePlan(String query) throws Exception {
    for (String settings :
        List.of("", "SET LOCAL enable_hashjoin = off; SET LOCAL enable_hashagg = off")) {
      assertSame(settings, "COSTS", query);
      assertSame(settings, "VERBOSE, SETTINGS", query);
      assertSame(settings, "ANALYZE, BUFFERS, TIMING OFF, SUMMARY OFF", query);
    }
  }

  @Test
  void parallelPlanIsTheSameToo() throws Exception {
    Plan plan =
        assertSame(
            "SET LOCAL parallel_setup_cost = 0; SET LOCAL parallel_tuple_cost = 0;"
                + " SET LOCAL min_parallel_table_scan_size = 0",
            "VERBOSE",
            "SELECT count(*) FROM orders a JOIN orders b USING (day)");
    assertThat(plan.root().children().get(0).parallelism().workers()).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "json"})
  void autoExplainGivesThePlanAndItsDuration(String format) throws Exception {
    String query = "SELECT name, '\n{\n' FROM users WHERE active";
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          "LOAD 'auto_explain'; SET LOCAL auto_explain.log_level = notice;"
              + " SET LOCAL auto_explain.log_analyze = on; SET LOCAL auto_explain.log_timing = off;"
              + " SET LOCAL auto_explain.log_min_duration = 0; SET LOCAL auto_explain.log_format = "
              + format);
      statement.execute(query);
      String message = statement.getWarnings().getMessage();
      connection.rollback();
      Plan logged = read("2024-05-01 [7] LOG:  " + message.replace("\n", "\n\t"));
      PlanNode expected = assertSame("", "ANALYZE, TIMING OFF, SUMMARY OFF", query).root();
      assertThat(logged.root()).isEqualTo(expected);
      assertThat(logged.executionMillis()).hasValue(Double.parseDouble(message.split(" ")[1]));
    }
  }

  private Plan assertSame(String settings, String options, String query) throws Exception {
    String text = explain(settings, options, query);
    Plan expected = PlanParser.parse(explain(settings, options + ", FORMAT JSON", query));
    assertThat(read(text)).as(text).isEqualTo(expected);
    return expected;
  }

  private Plan read(String text) throws IOException {
    List<Plan> plans = PlanFiles.read(Files.writeString(folder.resolve("plan.txt"), text));
    assertThat(plans).hasSize(1);
    return plans.get(0);
  }

  private static String explain(String settings, String options, String query) throws SQLException {
    StringBuilder text = new StringBuilder();
    try (Statement statement = connection.createStatement()) {
      statement.execute(settings);
      ResultSet rows = statement.executeQuery("EXPLAIN (" + options + ") " + query);
      while (rows.next()) {
        text.append(rows.getString(1)).append('\n');
      }
    } finally {
      connection.rollback();
    }
    return text.toString();
  }
}
