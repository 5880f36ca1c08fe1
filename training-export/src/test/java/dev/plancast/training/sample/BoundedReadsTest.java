package dev.plancast.training.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.Usage;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.catalog.CatalogReader;
import dev.plancast.training.catalog.Selection;
import dev.plancast.training.database.ReadOnly;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An index that seems to serve, and doesn't, must not make sampling read a whole table. */
class BoundedReadsTest {
  private static final String URL =
      TestPostgres.newDatabase(
          """
          CREATE TABLE parent AS
            SELECT i AS id, i::numeric AS exact, i % 4 AS tenant FROM generate_series(1, 20000) i;
          CREATE TABLE child WITH (fillfactor = 20, autovacuum_enabled = off) AS
            SELECT i / 2 AS id, i / 2 % 4 AS tenant, i % 50 = 0 AS open,
              now() - i * interval '1 hour' AS at
            FROM generate_series(1, 40000) i;
          ANALYZE""");

  private Connection connection;

  @BeforeEach
  void connect() throws SQLException {
    connection = DriverManager.getConnection(URL);
  }

  @AfterEach
  void dropTheIndex() throws SQLException {
    connection.close();
    TestPostgres.execute(URL, "DROP INDEX IF EXISTS tried, of_parent");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (id)                      | id        | id        | true
          USING hash (id)           | id        | id        | true
          (id) WHERE id IS NOT NULL | id        | id        | true
          (tenant, id)              | tenant id | tenant id | true
          (id)                      | tenant id | tenant id | true
          (tenant)                  | tenant id | tenant id | false
          (tenant, id)              | id        | id        | false
          (id) WHERE open           | id        | id        | false
          USING brin (id)           | id        | id        | false
          (id, tenant, open, at)    | exact     | id        | false
          """)
  void aKeyIsFollowedOnlyThroughAnIndexThatFindsItsRows(
      String index, String parentKey, String childKey, boolean followed) throws SQLException {
    TestPostgres.execute(URL, "CREATE INDEX tried ON child " + index);
    Table child = table("child");
    KeyProbe probe =
        new KeyProbe(
            table("parent"),
            List.of(parentKey.split(" ")),
            noRows(child),
            List.of(childKey.split(" ")),
            1);

    assertThat(lookUp(child, probe::isIndexed)).isEqualTo(followed);
  }

  @ParameterizedTest
  @CsvSource({"exact, false", "id, true"})
  void withoutAForeignKeyAnIndexMustAlsoFindEachChildsParent(String childKey, boolean followed)
      throws SQLException {
    // The tables change roles here. An integer finds a numeric through its index, but not the
    // reverse.
    TestPostgres.execute(
        URL,
        "CREATE INDEX tried ON parent (" + childKey + "); CREATE INDEX of_parent ON child (id)");
    Table many = table("parent");
    Table one = table("child");
    GroupSampler sampler = new GroupSampler(reader(), Catalog.EMPTY, Usage.NONE, 1, 1);

    assertThat(
            sampler.canFollow(
                new JoinEdge(many.name(), List.of(childKey), one.name(), List.of("id")),
                profile(many),
                profile(one),
                deadline()))
        .isEqualTo(followed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"(at)", "(at) WHERE open", "USING hash (at)"})
  void theNewestRowsAreNotSoughtByScanningTheTable(String index) throws SQLException {
    TestPostgres.execute(URL, "CREATE INDEX tried ON child " + index);
    Table child = table("child");
    SampledRows trial =
        lookUp(
            child,
            (transaction, source) ->
                new RowSampler(transaction, source, noRows(child), Strata.NONE, 1).take(100, 100));
    SampledRows sample = noRows(child);

    double shareRead =
        lookUp(
            child,
            (transaction, source) -> {
              long before = blocksRead(transaction);
              new RowSampler(transaction, source, sample, Strata.of(trial, Set.of("at")), 1)
                  .take(500, 60);
              return (double) (blocksRead(transaction) - before) / source.pages();
            });

    assertThat(sample.rows).hasSizeBetween(400, 600);
    assertThat(shareRead).isBetween(0.01, 0.6);
  }

  private static long blocksRead(ReadOnly transaction) throws SQLException {
    AtomicLong blocks = new AtomicLong();
    transaction.query(
        "SELECT pg_stat_get_xact_blocks_fetched('public.child'::regclass)",
        row -> blocks.set(row.getLong(1)));
    return blocks.get();
  }

  private <T> T lookUp(Table table, TableReader.Reading<T> reading) throws SQLException {
    return reader().lookUp(table, deadline(), reading).orElseThrow();
  }

  private TableReader reader() throws SQLException {
    return new TableReader(
        connection,
        1,
        notice -> {
          throw new AssertionError(notice);
        });
  }

  private Table table(String name) throws SQLException {
    return CatalogReader.read(connection, Selection.ALL).find("public", name).orElseThrow();
  }

  private static TableProfile profile(Table table) {
    return new TableProfile(noRows(table), table.columns(), table.rows(), 1, 1);
  }

  private static SampledRows noRows(Table table) {
    return new SampledRows(table, table.columns(), Map.of());
  }

  private static Instant deadline() {
    return Instant.now().plus(Snapshots.AMPLE);
  }
}
