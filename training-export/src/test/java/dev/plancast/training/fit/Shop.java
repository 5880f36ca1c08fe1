package dev.plancast.training.fit;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Usage;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.catalog.CatalogReader;
import dev.plancast.training.catalog.Selection;
import dev.plancast.training.sample.Sampler;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;

/** A small database whose columns are correlated, with labels and a model trained on them. */
public final class Shop {

  public static final String SCHEMA =
      """
      CREATE TABLE customer (id int PRIMARY KEY, city text, country text, age int, joined date);
      INSERT INTO customer SELECT i, 'city' || i % 50, 'country' || i % 50 / 5, 18 + i % 50,
        DATE '2020-01-01' + i / 2 FROM generate_series(1, 1000) i;
      CREATE TABLE orders (id int PRIMARY KEY, customer int REFERENCES customer, total int, state text);
      INSERT INTO orders SELECT i, 1 + (i * 7919 % 6000) ^ 2 / 45000, i % 400,
        CASE WHEN i % 400 < 20 THEN 'open' ELSE 'paid' END FROM generate_series(1, 6000) i;
      CREATE TABLE item (order_id int REFERENCES orders, product int, amount int);
      INSERT INTO item SELECT 1 + i % 6000, i % 97, i % 6000 % 400 / 40 FROM generate_series(1, 48000) i;
      CREATE INDEX ON orders (customer);
      CREATE INDEX ON item (order_id);
      -- A vacuum would change the costs of plans while the tests compare them.
      ALTER TABLE customer SET (autovacuum_enabled = off);
      ALTER TABLE orders SET (autovacuum_enabled = off);
      ALTER TABLE item SET (autovacuum_enabled = off);
      ANALYZE
      """;

  public static final String URL = TestPostgres.newDatabase(SCHEMA);

  /** Model-written shapes. Each takes a number from 0 to 49. */
  private static final List<String> SHAPES =
      List.of(
          "SELECT * FROM customer WHERE city = 'city%1$d' AND age = 18 + %1$d",
          "SELECT * FROM customer WHERE city LIKE 'city%1$d%%' OR (age < %1$d AND country <> 'country1')",
          "SELECT * FROM orders WHERE id = %d",
          "SELECT count(*) FROM orders WHERE state = 'open' AND total < %d",
          "SELECT * FROM customer c JOIN orders o ON o.customer = c.id WHERE c.id < %d",
          "SELECT * FROM orders o JOIN item i ON i.order_id = o.id WHERE o.total < %d AND i.amount = 0",
          "SELECT c.city, sum(i.amount) FROM customer c JOIN orders o ON o.customer = c.id"
              + " JOIN item i ON i.order_id = o.id WHERE c.age < 19 + %d / 8 GROUP BY c.city",
          "SELECT * FROM orders WHERE total > %d ORDER BY total LIMIT 10",
          "SELECT * FROM customer c WHERE age > %d AND NOT EXISTS (SELECT FROM orders WHERE customer = c.id)",
          "SELECT id FROM customer WHERE age < %1$d UNION ALL SELECT id FROM orders WHERE total < %1$d"
              + " UNION ALL SELECT product FROM item WHERE order_id = %1$d UNION ALL SELECT 1");

  public static final Snapshot SNAPSHOT = sample(URL);
  public static final List<Example> EXAMPLES = label();

  private static TrainedModel model;

  private Shop() {}

  public static synchronized TrainedModel model() {
    if (model == null) {
      model = train(EXAMPLES, Settings.defaults(1));
    }
    return model;
  }

  static TrainedModel train(List<Example> examples, Settings settings) {
    return Trainer.train(SNAPSHOT, examples, settings, Instant.MAX, done -> {});
  }

  public static List<Plan> plans() {
    return EXAMPLES.stream().map(Example::plan).toList();
  }

  /** Explains the last statement with these options, after running those before it. */
  public static String explain(String options, String... statements) {
    try (Connection connection = DriverManager.getConnection(URL);
        Statement statement = connection.createStatement()) {
      for (int i = 0; i < statements.length - 1; i++) {
        statement.execute(statements[i]);
      }
      return explain(statement, options, statements[statements.length - 1]);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  public static Plan run(String... statements) {
    return PlanParser.parse(explain("ANALYZE, TIMING OFF,", statements));
  }

  static String explain(Statement statement, String options, String sql) throws SQLException {
    try (ResultSet plan = statement.executeQuery("EXPLAIN (" + options + " FORMAT JSON) " + sql)) {
      plan.next();
      return plan.getString(1);
    }
  }

  static Snapshot sample(String url) {
    try (Connection connection = DriverManager.getConnection(url)) {
      Catalog catalog = CatalogReader.read(connection, Selection.ALL);
      return Sampler.sample(
          connection,
          catalog,
          new Usage(catalog.foreignKeys(), Map.of()),
          1,
          Duration.ofHours(1),
          1,
          notice -> {});
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private static List<Example> label() {
    List<Example> examples = new ArrayList<>();
    Random random = new Random(1);
    try (Connection connection = DriverManager.getConnection(URL);
        Statement statement = connection.createStatement()) {
      for (int i = 0; i < 200; i++) {
        String sql = SHAPES.get(i % SHAPES.size()).formatted(random.nextInt(50));
        Plan plan = PlanParser.parse(explain(statement, "ANALYZE, TIMING OFF,", sql));
        examples.add(new Example(plan, OptionalDouble.empty(), sql));
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    return examples;
  }
}
