package dev.plancast;

import static dev.plancast.TestDatabase.LOOKUP;
import static dev.plancast.TestDatabase.await;
import static dev.plancast.TestDatabase.execute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.zaxxer.hikari.HikariDataSource;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StatementTableTest {
  private static final TestDatabase DB = TestDatabase.create(TestDatabase.SHOP);
  private static final String ON = "plancast.monitor=true";
  private final StatementTable table = StatementTable.get();

  @BeforeEach
  void reset() {
    table.reset();
  }

  @Test
  void oneRowSumsTheCallsOfATextWhateverItsValues() throws SQLException {
    try (Connection db = DB.connect(ON)) {
      read(db, "SELECT id FROM item WHERE id IN (1, 2) /*route='a',traceparent='00-1'*/");
      read(db, "SELECT id FROM item WHERE id IN (3, 4, 5) /*route='b'*/");
      execute(db, "SET work_mem = '8MB'");
    }

    assertThat(table.statements()).hasSize(1);
    StatementSummary row = table.statements().get(0);
    assertThat(row.sql()).isEqualTo("SELECT id FROM item WHERE id IN (...)");
    assertThat(row.database()).endsWith("/" + DB.name());
    assertThat(row.verdicts()).isEqualTo(Map.of(Verdict.ALLOWED, 2L));
    assertThat(row.rows()).isEqualTo(5);
    assertThat(row.estimatedRows()).isBetween(4.0, 6.0);
    assertThat(row.estimatedMillis()).isPositive();
    assertThat(row.millis()).isGreaterThan(row.maxMillis());
    assertThat(row.tags()).isEqualTo(Map.of("route", List.of("a", "b")));
    assertThat(row.callers()).singleElement().asString().contains("StatementTableTest.read(");
  }

  @ParameterizedTest
  @ValueSource(strings = {ON, "plancast.listeners=dev.plancast.MicrometerListener"})
  void neitherTheTableNorTheMetersPlanEachValueOfACheapStatement(String reader)
      throws SQLException {
    try (Connection db = DB.connect(reader + "&plancast.rememberSeconds=600&" + Wiretap.OPTION)) {
      Wiretap.take();
      for (int id = 1; id <= 100; id++) {
        read(db, "SELECT code FROM item WHERE id > " + id + " ORDER BY id LIMIT 3");
      }
    }

    // A pause of the machine makes a run look slow, and a few are then planned.
    assertThat(Wiretap.explains()).isLessThan(50);
  }

  @Test
  void aStatementThatTimedOutOnALockIsNotPlannedBehindThatLock() throws SQLException {
    try (Connection holder = DB.plain();
        Connection db =
            DB.connect(
                ON + "&plancast.logMillis=900&plancast.rememberSeconds=600&" + Wiretap.OPTION);
        CapturedLog log = new CapturedLog("dev.plancast.cost")) {
      execute(db, "SET lock_timeout = 900");
      for (int id = 1; id <= 5; id++) {
        read(db, "SELECT price FROM item WHERE id > " + id + " ORDER BY id LIMIT 3");
      }
      holder.setAutoCommit(false);
      execute(holder, "LOCK item");
      Wiretap.take();

      assertThatThrownBy(() -> read(db, "SELECT price FROM item WHERE id > 9 ORDER BY id LIMIT 3"))
          .hasMessageContaining("lock timeout");
      assertThat(Wiretap.take()).doesNotContainPattern("(?s)id > 9.*EXPLAIN");
    }
  }

  @Test
  void itIsOffByDefault() throws SQLException {
    try (Connection db = DB.connect("")) {
      read(db, LOOKUP);
    }

    assertThat(table.statements()).isEmpty();
  }

  @Test
  void noValueReachesTheTableThePageOrTheSummary() throws SQLException {
    try (Connection db = DB.connect(ON + "&plancast.logValues=true&plancast.rejectRows=500");
        PreparedStatement statement = db.prepareStatement("SELECT $$secret$$, ? -- secret")) {
      statement.setString(1, "secret");
      statement.executeQuery().close();
      assertThatThrownBy(() -> execute(db, "SELECT 'secret'::int")).hasMessageContaining("secret");
      GuardTest.refusal(db, "SELECT * FROM item WHERE kind <> 'secret'");
    }

    assertThat(table.statements()).hasSize(3).filteredOn(row -> row.failures() == 1).hasSize(1);
    assertThat(table.page() + table.summary()).contains("kind &lt;&gt; ?").doesNotContain("secret");
  }

  @Test
  void eachLimitCountsRightAndWrongRefusalsAndMisses() throws SQLException {
    try (Connection db = DB.connect(ON + "&plancast.rejectRows=1000000")) {
      String tenfold = "SELECT id FROM item, generate_series(1, 10)";
      read(db, tenfold);
      read(db, tenfold + " WHERE id % 1 <> 0");
      read(db, tenfold + " WHERE id % 1 = 0");
      GuardTest.refusal(db, TestDatabase.RUNAWAY);
    }

    assertThat(table.limits())
        .filteredOn(limit -> limit.option().equals("plancast.rejectRows"))
        .map(
            LimitSummary::limit,
            LimitSummary::refusedRightly,
            LimitSummary::refusedWrongly,
            LimitSummary::refusedUnverified,
            LimitSummary::missed)
        .startsWith(tuple(10_000L, 1L, 1L, 1L, 1L), tuple(100_000L, 0L, 0L, 1L, 0L));
  }

  @Test
  void aSlowStatementThatLookedCheapIsAMissAndASurprise() throws SQLException {
    try (Connection db = DB.connect(ON)) {
      read(db, "SELECT pg_sleep(0.12)");
    }

    assertThat(table.limits().get(0).missed()).isOne();
    assertThat(table.page().split("<section id=\""))
        .filteredOn(part -> part.startsWith("surprises"))
        .singleElement()
        .asString()
        .contains("SELECT pg_sleep(?)");
  }

  @Test
  void theRareLineBehindARefusalComesFirst() throws SQLException {
    try (Connection db = DB.connect(ON + "&plancast.rejectRows=500")) {
      for (int i = 0; i < 10; i++) {
        read(db, "SELECT * FROM item WHERE kind = 'rare'");
      }
      GuardTest.refusal(db, "SELECT * FROM item WHERE kind = 'common'");
    }

    assertThat(table.statements().get(0).callers()).hasSize(2).last().asString().contains(".read(");
  }

  @Test
  void repeatsInOneLoanAreAnNPlusOneAndRepeatsInManyAreNot() throws SQLException {
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setJdbcUrl(DB.url(ON));
      pool.setMaximumPoolSize(1);
      for (int loan = 0; loan < 6; loan++) {
        try (Connection db = pool.getConnection()) {
          read(db, "SELECT 1");
          for (int i = 0; i < 3 + loan; i++) {
            read(db, LOOKUP);
          }
        }
      }
    }

    assertThat(table.statements())
        .map(StatementSummary::calls, StatementSummary::mostRepeats)
        .containsExactlyInAnyOrder(tuple(6L, 0), tuple(33L, 8));
    assertThat(table.page()).contains("after <code>SELECT ?</code>");
  }

  @Test
  void askingASequenceIsNoNPlusOne() throws SQLException {
    try (Connection db = DB.connect(ON)) {
      for (int i = 0; i < 10; i++) {
        read(db, "select nextval('note_id_seq')");
      }
    }

    assertThat(table.statements())
        .map(StatementSummary::calls, StatementSummary::mostRepeats)
        .containsExactly(tuple(10L, 0));
  }

  @Test
  void jmxShowsTheTableInOpenTypes() throws Exception {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    ObjectName name = new ObjectName("dev.plancast:type=StatementTable");
    try (Connection db = DB.connect(ON)) {
      read(db, LOOKUP);
    }
    await(() -> server.isRegistered(name));

    CompositeData[] rows = (CompositeData[]) server.getAttribute(name, "Statements");
    assertThat(rows[0].getAll(new String[] {"sql", "calls"}))
        .containsExactly("SELECT * FROM item WHERE id = ?", 1L);
    server.invoke(name, "reset", null, null);
    assertThat(table.statements()).isEmpty();
  }

  @Test
  void theSummaryIsLoggedAndThePageWrittenAfterTheLastStatement(@TempDir Path folder)
      throws Exception {
    Path page = folder.resolve("cost.html");
    try (CapturedLog log = new CapturedLog("dev.plancast.cost")) {
      try (Connection db = DB.connect("plancast.summarySeconds=1&plancast.monitorFile=" + page)) {
        read(db, "SELECT id AS \"a\nb\" FROM item WHERE id = 1");
      }
      await(() -> !log.lines.isEmpty() && Files.exists(page));

      assertThat(log.lines.get(0).lines()).hasSize(2).last().asString().contains("\"a\\nb\"");
      assertThat(page).content().contains("FROM item WHERE id = ?");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "plancast.monitorFile=shop.plancast, must end in .html",
    "plancast.monitorFile=missing/cost.html, writable folder",
    "plancast.summarySeconds=0, 1 or more",
    "plancast.callerPackages=com.shop.*, package names"
  })
  void aBadOptionFailsTheConnect(String option, String message) {
    assertThatThrownBy(() -> DB.connect(option)).hasMessageContaining(message);
  }

  @Test
  void onlyTheNamedPackagesAreCallers() throws SQLException {
    try (Connection db = DB.connect(ON + "&plancast.callerPackages=dev.plan,org.junit.platform")) {
      read(db, LOOKUP);
    }

    assertThat(table.statements().get(0).callers().get(0)).startsWith("org.junit.platform.");
  }

  private static void read(Connection db, String sql) throws SQLException {
    try (Statement statement = db.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      while (result.next()) {
        result.getObject(1);
      }
    }
  }
}
