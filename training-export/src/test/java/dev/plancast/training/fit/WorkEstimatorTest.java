package dev.plancast.training.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.plancast.internal.cardinality.Reach;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelLoader;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.walk.PlanWalker;
import dev.plancast.internal.work.ExpressionPrices;
import dev.plancast.internal.work.HiddenCost;
import dev.plancast.internal.work.NodeWork;
import dev.plancast.internal.work.WorkEstimate;
import dev.plancast.training.TestPostgres;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks the work of real plans, with a database's samples and with the planner's figures alone.
 */
class WorkEstimatorTest {

  private static final double ENTRIES = 40_000;

  private static final String URL =
      TestPostgres.newDatabase(
          """
          CREATE TABLE shelf (id int PRIMARY KEY, name text);
          CREATE TABLE book (id int PRIMARY KEY, shelf int REFERENCES shelf ON DELETE CASCADE);
          CREATE TABLE loan (id int PRIMARY KEY, book int);
          CREATE TABLE entry (id int PRIMARY KEY, shelf int, state text, note text);
          CREATE TABLE scan (id int PRIMARY KEY, kind int, page jsonb);
          INSERT INTO shelf SELECT i, 'shelf ' || i FROM generate_series(1, 50) i;
          INSERT INTO book SELECT i, CASE WHEN i <= 490 THEN 2 + i % 49 ELSE 1 END
            FROM generate_series(1, 5000) i;
          INSERT INTO loan SELECT i, 1 + i % 5000 FROM generate_series(1, 10000) i;
          INSERT INTO entry SELECT i, 1 + i % 50, CASE WHEN i > 39000 THEN 'open' ELSE 'shut' END,
            md5(i::text) FROM generate_series(1, 40000) i;
          INSERT INTO scan SELECT i, i % 10, jsonb_build_object('n', i, 'ink', repeat('dot ', 25000))
            FROM generate_series(1, 100) i;
          CREATE TABLE parcel AS SELECT i AS id, array_fill('x'::text, ARRAY[i % 7]) AS labels,
            jsonb_build_object('boxes', (
              SELECT jsonb_agg(jsonb_build_object('items', to_jsonb(array_fill(box, ARRAY[box + 1]))))
              FROM generate_series(1, 1 + i % 3) box)) AS contents
            FROM generate_series(1, 60) i;
          CREATE TABLE crate (id int, contents jsonb) PARTITION BY HASH (id);
          CREATE TABLE crate_1 PARTITION OF crate FOR VALUES WITH (MODULUS 2, REMAINDER 0);
          CREATE TABLE crate_2 PARTITION OF crate FOR VALUES WITH (MODULUS 2, REMAINDER 1);
          INSERT INTO crate SELECT id, contents FROM parcel;
          CREATE TABLE visit AS SELECT timestamptz '2024-03-01 10:00+00' + i % 2 * interval '6 hours' AS at
            FROM generate_series(1, 100) i;
          ALTER TABLE parcel ADD COLUMN unsampled json;
          UPDATE parcel SET unsampled = contents;
          CREATE INDEX ON book (shelf);
          CREATE TABLE task AS SELECT i AS id, i % 50 = 0 AS open FROM generate_series(1, 20000) i;
          CREATE INDEX ON task (id) WHERE open;
          ALTER TABLE loan ADD FOREIGN KEY (book) REFERENCES book ON DELETE CASCADE;
          ANALYZE
          """);

  private static final Snapshot SNAPSHOT = Shop.sample(URL);

  @Test
  void limitZeroRunsNothing() {
    Plan plan = plan("SELECT * FROM entry ORDER BY note LIMIT 0").withLimit(0);

    assertThat(read(work(plan, Snapshot.EMPTY).badCase(), "entry")).isZero();
  }

  @Test
  void withoutSamplesTheBadCaseOfAnIndexWalkIsTheWholeTable() {
    Plan plan = plan("SELECT * FROM entry WHERE state = 'open' ORDER BY id LIMIT 5");
    WorkEstimate work = work(plan, Snapshot.EMPTY);
    Prediction builtin = ModelLoader.builtin(Device.CPU).score(plan);

    assertThat(read(work.expected(), "entry")).isLessThan(500);
    assertThat(read(work.badCase(), "entry")).isCloseTo(ENTRIES, withinPercentage(30));
    assertThat(builtin.millisHigh()).isGreaterThan(Math.max(1, 10 * builtin.millis()));
    assertThat(builtin.cause()).contains("in the bad case", "entry_pkey", "late");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          SELECT * FROM entry WHERE state = 'open' ORDER BY id LIMIT 5      | 38000 | 40000
          SELECT * FROM entry WHERE state = 'open' ORDER BY id DESC LIMIT 5 | 0     | 100
          SELECT max(id) FROM entry WHERE state = 'lost' AND id > 0         | 38000 | 40001
          SELECT EXISTS (SELECT FROM entry WHERE state = 'open')            | 37000 | 40000
          """)
  void samplesShowHowFarAWalkMustGo(String sql, double least, double most) {
    assertThat(read(work(plan(sql), SNAPSHOT).expected(), "entry")).isBetween(least, most);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT 1 FROM parcel p, jsonb_array_elements(p.contents -> 'boxes') b,"
            + " jsonb_array_elements(b -> 'items') i",
        "SELECT 1 FROM parcel p, jsonb_array_elements(p.contents #> '{boxes,0,items}') i",
        "SELECT 1 FROM parcel p, jsonb_each(p.contents) c, jsonb_array_elements(c.value) b",
        "SELECT jsonb_array_elements(jsonb_array_elements(contents -> 'boxes') -> 'items')"
            + " FROM parcel",
        "SELECT jsonb_array_elements(value) FROM jsonb_array_elements('[[1, 2], [3]]')",
        "SELECT 1 FROM crate c, jsonb_array_elements(c.contents -> 'boxes') b",
        "SELECT 1 FROM parcel p, unnest(coalesce(p.labels, '{}')) l",
        "SELECT 1 FROM shelf s, jsonb_array_elements(jsonb_build_array("
            + "jsonb_build_array(s.id, 1), jsonb_build_array(s.name, 2, 3, 4))) a,"
            + " jsonb_array_elements(a) b"
      })
  void eachRowsOwnValuesGiveTheRowsOfAFunction(String sql) {
    assertThat(work(plan(sql), SNAPSHOT).expected().made())
        .isCloseTo(
            explain("ANALYZE,", sql).root().actual().orElseThrow().rows(), withinPercentage(5));
  }

  @Test
  void functionThatCannotBeCountedIsNotHiddenByAShorterOneBesideIt() {
    Plan plan = plan("SELECT generate_series(1, 2), generate_series(1, id) FROM shelf");

    assertThat(work(plan, SNAPSHOT).expected().made()).isEqualTo(plan.root().planned().rows());
  }

  @ParameterizedTest
  @CsvSource({"UTC, 1", "Asia/Tokyo, 2"})
  void groupsOfTimesFollowTheSessionsZone(ZoneId zone, double days) {
    Plan plan = plan("SELECT date_trunc('day', at) FROM visit GROUP BY 1").at(Clock.system(zone));

    assertThat(work(plan, SNAPSHOT).expected().made()).isCloseTo(days, withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT b.* FROM unnest(ARRAY[1, 7]) k JOIN book b ON b.shelf = k",
        "SELECT * FROM book WHERE shelf IN (SELECT unnest(ARRAY[7, 8]))",
        "SELECT * FROM book WHERE shelf = (SELECT id FROM shelf WHERE name = 'shelf 1')",
        "SELECT * FROM book WHERE shelf = ANY (ARRAY(SELECT id FROM shelf WHERE id <= 2))",
        "SELECT * FROM entry WHERE id = ANY (ARRAY(SELECT id FROM book WHERE shelf = 1))",
        "SELECT * FROM task WHERE open ORDER BY id",
        "SELECT shelf FROM book GROUP BY shelf HAVING count(*) > 100",
        "SELECT shelf FROM book GROUP BY shelf HAVING count(*) <= 10"
      })
  void samplesCountKeysAndGroupsThatThePlannerGuesses(String sql) {
    assertThat(work(plan(sql), SNAPSHOT).expected().made())
        .isCloseTo(
            explain("ANALYZE,", sql).root().actual().orElseThrow().rows(), withinPercentage(10));
  }

  @Test
  void limitTakesInOnlyTheRowsThatItGivesOrSkips() {
    assertThat(work(plan("SELECT * FROM entry a, entry b LIMIT 10"), SNAPSHOT).expected().read())
        .isCloseTo(10, withinPercentage(1));
  }

  @Test
  void wholeRowsAndDistinctAggregatesCostForEachInputRow() {
    assertThat(expressions("SELECT jsonb_agg(e) FROM entry e")).isBetween(20.0, 200.0);
    assertThat(expressions("SELECT count(DISTINCT note) FROM entry")).isBetween(3.0, 30.0);
    assertThat(expressions("SELECT count(note) FROM entry")).isZero();
  }

  @Test
  void keyThatIsListedTwiceCascadesOnce() {
    HiddenCost once = work(plan("DELETE FROM shelf WHERE id = 1"), SNAPSHOT).expected().writing();
    HiddenCost twice =
        work(plan("DELETE FROM shelf WHERE id IN (1, 1)"), SNAPSHOT).expected().writing();

    assertThat(twice.millis()).isCloseTo(once.millis(), withinPercentage(1));
  }

  @Test
  void sizeOfAColumnWithoutASampleBoundsItsElementsAtAllLevels() {
    String sql =
        "SELECT 1 FROM parcel p, json_array_elements(p.unsampled -> 'boxes') b,"
            + " json_array_elements(b -> 'items') i";
    double actual = explain("ANALYZE,", sql).root().actual().orElseThrow().rows();

    assertThat(plan(sql).root().planned().rows()).isGreaterThan(1000 * actual);
    assertThat(work(plan(sql), SNAPSHOT).expected().made()).isBetween(actual, 5 * actual);
  }

  @Test
  void cascadeFollowsTheKeysOwnFanOutIntoATableWithoutAnIndex() {
    HiddenCost heavy = work(plan("DELETE FROM shelf WHERE id = 1"), SNAPSHOT).expected().writing();
    HiddenCost light = work(plan("DELETE FROM shelf WHERE id = 7"), SNAPSHOT).expected().writing();

    assertThat(heavy.millis() / light.millis()).isCloseTo(451, withinPercentage(10));
    assertThat(heavy.cause()).isEqualTo("a cascade into loan, which has no index on book");
  }

  @Test
  void largeValuesCostOnlyWhereTheyAreRead() {
    double all = expressions("SELECT page ->> 'n' FROM scan");

    assertThat(all).isBetween(1.0, 10.0);
    assertThat(expressions("SELECT id FROM scan WHERE kind = 3 AND page ->> 'n' = '13'"))
        .isCloseTo(all / 10, withinPercentage(1));
    assertThat(expressions("SELECT id FROM scan ORDER BY page ->> 'n' LIMIT 1"))
        .isCloseTo(all, withinPercentage(1));
    assertThat(expressions("SELECT max(page ->> 'n') FROM scan"))
        .isCloseTo(all, withinPercentage(1));
    assertThat(expressions("SELECT page FROM scan WHERE page IS NOT NULL")).isZero();
  }

  private static double expressions(String sql) {
    return work(plan(sql), SNAPSHOT).expected().nodes().stream()
        .mapToDouble(node -> node.expressions().millis())
        .sum();
  }

  static double read(NodeWork root, String table) {
    return root.nodes().stream()
        .filter(node -> node.node().target().relation().equals(table))
        .filter(node -> node.node().operation() != Operation.MODIFY_TABLE)
        .mapToDouble(node -> node.read() * node.rows().processes())
        .sum();
  }

  private static WorkEstimate work(Plan plan, Snapshot snapshot) {
    return new PlanWalker(snapshot, Reach.JOINS).work(plan);
  }

  /** Plans a statement as the driver does. */
  private static Plan plan(String sql) {
    return explain(ExpressionPrices.needVerbosePlan(sql) ? "VERBOSE," : "", sql);
  }

  private static Plan explain(String options, String sql) {
    try (Connection connection = DriverManager.getConnection(URL);
        Statement statement = connection.createStatement()) {
      return PlanParser.parse(Shop.explain(statement, options, sql));
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
