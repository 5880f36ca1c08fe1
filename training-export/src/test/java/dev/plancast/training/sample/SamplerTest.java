package dev.plancast.training.sample;

import static dev.plancast.training.sample.Snapshots.sample;
import static dev.plancast.training.sample.Snapshots.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.catalog.Usage;
import dev.plancast.internal.sample.KeyCounts;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.catalog.CatalogReader;
import dev.plancast.training.catalog.Selection;
import dev.plancast.training.database.ReadOnly;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class SamplerTest {

  /** Half of the orders are customer 1's, and each other even customer has 20. */
  private static final String URL =
      TestPostgres.newDatabase(
          """
          CREATE TABLE customers (id bigint PRIMARY KEY, essay text);
          INSERT INTO customers SELECT i, repeat(md5(i::text), 10) FROM generate_series(1, 1000) i;
          CREATE TABLE orders (id int PRIMARY KEY, customer int REFERENCES customers, note text)
            WITH (fillfactor = 10, autovacuum_enabled = off);
          INSERT INTO orders
          SELECT i, CASE WHEN i % 2 = 0 THEN 1 ELSE 1 + i % 1000 END, md5(i::text)
          FROM generate_series(1, 20000) i;
          CREATE TABLE cards (customer int REFERENCES customers);
          INSERT INTO cards VALUES (3), (4), (NULL);
          """);

  private static final SampleSize SMALL = new SampleSize(200, 4_000_000);

  private static Snapshot take(long seed, SampleSize budget) {
    return Snapshots.take(URL, Selection.ALL, seed, budget);
  }

  @Test
  void tableThatFitsIsTakenWholeInRandomOrder() {
    TableSample customers = sample(take(1, new SampleSize(1500, 4_000_000)), "customers");

    assertThat(customers.complete()).isTrue();
    assertThat(customers.table().rows()).isEqualTo(1000);
    List<Integer> ids = values(customers, "id").stream().map(Integer::valueOf).toList();
    assertThat(ids).doesNotHaveDuplicates().hasSize(1000);
    assertThat(ids.stream().limit(200).filter(id -> id > 500).count()).isBetween(75L, 125L);
    assertThat(customers.column("id").orElseThrow().counts()).isEmpty();
    assertThat(customers.column("essay")).isEmpty();
  }

  @Test
  void largeTableThatWasNeverAnalyzedIsSampledEvenlyAndCounted() {
    TableSample orders = sample(take(1, SMALL), "orders");

    assertThat(orders.complete()).isFalse();
    assertThat(orders.size()).isBetween(160, 240);
    assertThat(orders.table().rows()).isCloseTo(20_000, withinPercentage(25));
    assertThat(values(orders, "id").stream().filter(id -> Integer.parseInt(id) > 10_000).count())
        .isBetween(70L, 130L);
  }

  @Test
  void thePagesThatAreReadFollowTheRowsWantedAndNotTheTable() throws SQLException {
    try (Connection connection = DriverManager.getConnection(URL)) {
      Table orders =
          CatalogReader.read(connection, Selection.ALL).find("public", "orders").orElseThrow();
      try (ReadOnly transaction = new ReadOnly(connection)) {
        Source source = Source.find(transaction, orders);
        new RowSampler(
                transaction,
                source,
                new SampledRows(orders, orders.columns(), Map.of()),
                Strata.NONE,
                1)
            .take(100, 100);
        AtomicLong fetched = new AtomicLong();
        transaction.query(
            "SELECT pg_stat_get_xact_blocks_fetched('public.orders'::regclass)",
            row -> fetched.set(row.getLong(1)));

        assertThat(source.pages()).isGreaterThan(1500);
        // The same pages are counted, and then read.
        assertThat(fetched.get()).isBetween(100L, 300L);
      }
    }
  }

  @Test
  void seedDecidesTheSnapshot() {
    assertThat(values(sample(take(1, SMALL), "orders"), "id"))
        .isEqualTo(values(sample(take(1, SMALL), "orders"), "id"));
    assertThat(values(sample(take(1, SMALL), "orders"), "id"))
        .isNotEqualTo(values(sample(take(2, SMALL), "orders"), "id"));
  }

  @Test
  void keysAreCountedInTheWholeTable() {
    KeyCounts counts =
        sample(take(1, SMALL), "orders").column("customer").orElseThrow().counts().orElseThrow();

    for (int id = 1; id <= 1000; id++) {
      assertThat(rows(counts, "" + id)).isEqualTo(id == 1 ? 10_000 : id % 2 == 0 ? 20 : 0);
    }
  }

  @Test
  void countsFromSomePagesAreScaledButNotForRowsThatLieTogether() throws SQLException {
    try (Connection connection = DriverManager.getConnection(URL)) {
      Table orders =
          CatalogReader.read(connection, Selection.ALL).find("public", "orders").orElseThrow();
      try (ReadOnly transaction = new ReadOnly(connection)) {
        Source source = Source.find(transaction, orders);

        assertThat(KeyCounter.onPages(transaction, source, "customer", 200, 1).rows().get("1"))
            .isCloseTo(10_000, withinPercentage(20));
        assertThat(KeyCounter.onPages(transaction, source, "id", 200, 1).rows()).isEmpty();
      }
    }
  }

  @Test
  void samplesKeepToTheirSpace() {
    Snapshot snapshot = take(1, new SampleSize(30_000, 60_000));

    assertThat(snapshot.samples().stream().mapToLong(TableSample::heapBytes).sum())
        .isBetween(30_000L, 60_000L);
    assertThat(sample(snapshot, "cards").complete()).isTrue();
  }

  @Test
  void samplingGivesUpAtItsDeadlineAndSaysSo() throws SQLException {
    try (Connection holder = DriverManager.getConnection(URL);
        Connection connection = DriverManager.getConnection(URL)) {
      holder.setAutoCommit(false);
      holder.createStatement().execute("LOCK cards, customers, orders");
      Catalog catalog = CatalogReader.read(connection, Selection.ALL);
      List<String> notices = new ArrayList<>();

      // Shorter than the wait for a lock, so only the deadline can end a table's reading.
      Snapshot snapshot =
          Sampler.sample(
              connection, catalog, Usage.NONE, 1, Duration.ofMillis(300), 1, notices::add);

      assertThat(notices).singleElement().asString().contains("too little time to sample 3 ");
      assertThat(snapshot.catalog().tables()).hasSize(3);
    }
  }

  @Test
  void lockedTableIsPassedOverAndTheConnectionIsLeftAsItWas() throws SQLException {
    try (Connection holder = DriverManager.getConnection(URL);
        Connection connection = DriverManager.getConnection(URL)) {
      holder.setAutoCommit(false);
      holder.createStatement().execute("LOCK cards");
      Catalog catalog = CatalogReader.read(connection, Selection.ALL);
      List<String> notices = new ArrayList<>();
      Snapshot snapshot =
          new Sampler(connection, catalog, Usage.NONE, 1, SMALL, 1, notices::add)
              .take(Snapshots.AMPLE);
      assertThat(notices).singleElement().asString().contains("public.cards", "lock timeout");
      assertThat(snapshot.sample(new TableName("public", "cards"))).isEmpty();
      assertThat(snapshot.samples()).hasSize(2);
      assertThat(connection.getAutoCommit()).isTrue();
      assertThat(connection.getSchema()).isEqualTo("public");
    }
  }

  private static double rows(KeyCounts counts, String key) {
    Map<String, Double> held = new HashMap<>();
    counts.forEach(held::put);
    return held.getOrDefault(key, counts.otherwise());
  }
}
