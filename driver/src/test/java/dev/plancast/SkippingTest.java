package dev.plancast;

import static dev.plancast.TestDatabase.execute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/**
 * Statements whose worst case is small aren't planned for each value. Tenant 1 is the heavy one.
 */
class SkippingTest {
  private static final TestDatabase DB =
      TestDatabase.create(
          """
          CREATE TABLE tenant (id int PRIMARY KEY, name text);
          INSERT INTO tenant SELECT i, 't' || i FROM generate_series(1, 1000) i;
          CREATE TABLE ticket (
            id bigint PRIMARY KEY, tenant int, state text, email text, opened int, version int);
          INSERT INTO ticket
            SELECT i, CASE WHEN i <= 20000 THEN 1 ELSE 2 + i % 999 END,
              CASE WHEN i % 1000 = 0 THEN 'open' ELSE 'done' END, 'U' || i, i, 0
            FROM generate_series(1, 30000) i;
          CREATE INDEX ON ticket (tenant, opened);
          CREATE INDEX ON ticket (state);
          CREATE UNIQUE INDEX ON ticket (lower(email));
          CREATE TABLE reply (id int PRIMARY KEY, ticket bigint, body text);
          INSERT INTO reply SELECT i, 1 + i % 30000, 'r' FROM generate_series(1, 60000) i;
          CREATE INDEX ON reply (ticket);
          ALTER TABLE ticket ADD FOREIGN KEY (tenant) REFERENCES tenant ON DELETE CASCADE;
          ALTER TABLE reply ADD FOREIGN KEY (ticket) REFERENCES ticket ON DELETE CASCADE;
          CREATE TABLE event (ticket bigint, day int) PARTITION BY RANGE (day);
          CREATE TABLE event_1 PARTITION OF event FOR VALUES FROM (0) TO (100);
          CREATE TABLE event_2 PARTITION OF event FOR VALUES FROM (100) TO (200);
          CREATE TABLE event_3 PARTITION OF event FOR VALUES FROM (200) TO (300);
          INSERT INTO event SELECT i / 2, i % 200 FROM generate_series(1, 20000) i;
          INSERT INTO event SELECT 77777, 150 FROM generate_series(1, 14000);
          CREATE INDEX ON event (ticket);
          CREATE VIEW thread AS
            SELECT t.id AS number, t.tenant, r.body FROM ticket t JOIN reply r ON r.ticket = t.id;
          CREATE VIEW anything AS
            SELECT id AS kind, id FROM tenant UNION ALL SELECT 1, id FROM ticket;
          CREATE TABLE big (id bigint PRIMARY KEY);
          INSERT INTO big SELECT 1000000000000000000 + i FROM generate_series(1, 5000) i;
          ANALYZE""");

  private static final String GUARDED =
      "plancast.rejectMillis=1000&plancast.rejectRows=4000&plancast.rememberSeconds=600";
  private static final String BY_TENANT = "SELECT * FROM ticket WHERE tenant = ?";

  private interface Work {
    void run() throws SQLException;
  }

  private final EstimatingConnection db = connect(GUARDED);

  private final AtomicInteger slowRuns = Heard.slowRunsOn(db);

  SkippingTest() throws SQLException {
    TestDatabase.forgetPlans(db);
  }

  @AfterEach
  void close() throws SQLException {
    db.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM reply WHERE ticket = # ORDER BY id",
        "SELECT * FROM ticket t WHERE t.id IN (#, #0, #00)",
        "SELECT * FROM reply WHERE ticket IN (#, #0) AND body LIKE '%#%'",
        "SELECT * FROM ticket WHERE id > # ORDER BY id LIMIT 20",
        "SELECT * FROM ticket WHERE id > # ORDER BY id OFFSET 40 ROWS FETCH FIRST 20 ROWS ONLY",
        "SELECT * FROM ticket WHERE tenant = # AND opened < 30# ORDER BY opened DESC LIMIT 5",
        "SELECT state, count(*) FROM ticket WHERE tenant = # AND version >= # GROUP BY 1",
        "SELECT * FROM ticket WHERE lower(email) = lower('U#')",
        "SELECT * FROM event WHERE ticket = #",
        "SELECT * FROM event WHERE ticket = # AND day BETWEEN 0 AND #",
        "SELECT * FROM ticket t JOIN reply r ON r.ticket = t.id WHERE t.tenant = #",
        "SELECT * FROM ticket t, tenant n WHERE n.id = t.tenant AND n.id = #",
        "SELECT (SELECT count(*) FROM reply WHERE ticket = t.id) FROM ticket t WHERE tenant = #",
        "SELECT EXISTS (SELECT FROM ticket WHERE id = #)",
        "SELECT * FROM thread WHERE number = 2000#",
        "SELECT * FROM thread WHERE tenant = #",
        "SELECT id FROM ticket WHERE id = # UNION ALL SELECT id FROM reply WHERE ticket = #",
        "SELECT t.* FROM unnest(ARRAY[#, #0]) k JOIN ticket t ON t.id = k",
        "SELECT * FROM ticket WHERE id = (# - 1) * 20 + 1",
        "SELECT * FROM ticket WHERE (tenant, opened) > (#, #) ORDER BY tenant, opened LIMIT 20",
        "SELECT * FROM ticket WHERE tenant = # AND version = 0 AND opened > 2000# ORDER BY opened LIMIT 5",
        "UPDATE ticket SET version = version + # WHERE id = # AND version = 1#",
        "DELETE FROM ticket WHERE id = 9999#",
        "INSERT INTO reply VALUES (#, 1), (#0, 2) ON CONFLICT DO NOTHING"
      })
  void statementThatIsCheapForEveryValueIsPlannedAtMostTwice(String sql) throws SQLException {
    assertPlannedAtMost(
        2,
        () -> {
          for (int value = 2; value < 40; value++) {
            execute(db, sql.replace("#", Integer.toString(value)));
          }
        });
  }

  @Test
  void firstRowInAnOrderThatOneIndexAloneGivesIsSkippedForCommonValuesToo() throws SQLException {
    String sql = "SELECT * FROM ticket WHERE tenant = ? ORDER BY opened LIMIT 1";
    assertPlannedAtMost(
        2,
        () -> {
          for (int tenant = 9; tenant > 0; tenant--) {
            run(db, sql, tenant);
          }
        });
  }

  @Test
  void arrayOfKeysIsSkippedWhileItIsAboutAsLong() throws SQLException {
    String sql = "SELECT * FROM ticket WHERE tenant = ANY (?)";
    assertPlannedAtMost(
        2,
        () -> {
          for (int i = 2; i < 40; i++) {
            run(db, sql, array("int4", i, i + 1, i + 2));
          }
        });
    assertRefused(sql, array("int4", 2, 1, 3));
    assertRefused(sql, array("int4", IntStream.range(2, 900).boxed().toArray()));
  }

  @Test
  void unnestedArrayOfKeysIsSkippedWhileItIsAboutAsLong() throws SQLException {
    String sql = "SELECT t.* FROM unnest(?) k JOIN ticket t ON t.id = k";
    assertPlannedAtMost(
        2,
        () -> {
          for (int i = 2; i < 40; i++) {
            run(db, sql, array("int4", i, i + 1, i + 2));
          }
        });

    assertRefused(sql, array("int4", IntStream.range(1, 9000).boxed().toArray()));
  }

  @Test
  void heavyValueIsPlannedAndRefusedAfterAThousandLightOnes() throws SQLException {
    assertPlannedAtMost(
        4,
        () -> {
          for (int i = 0; i < 1000; i++) {
            run(db, BY_TENANT, 2 + i % 999);
          }
          assertRefused(BY_TENANT, 1);
          for (int i = 500; i < 520; i++) {
            run(db, BY_TENANT, i);
          }
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "SELECT * FROM ticket WHERE tenant = '#' | 01",
        "SELECT * FROM ticket WHERE tenant IN (900, #) | 1",
        "SELECT * FROM ticket WHERE tenant = # OR id = 5 | 1",
        "SELECT * FROM ticket WHERE state = '#' | done",
        "SELECT * FROM ticket WHERE state LIKE '#' | %",
        "SELECT * FROM tenant n JOIN ticket t ON t.tenant = n.id WHERE n.id = # | 1",
        "SELECT * FROM tenant n JOIN ticket t ON t.tenant = n.id WHERE n.name = 't#' AND n.id = # | 1",
        "SELECT * FROM ticket WHERE id > 5 ORDER BY id LIMIT # | 9000",
        "SELECT * FROM ticket WHERE id BETWEEN 1 AND # | 9000",
        "SELECT * FROM event WHERE ticket = # | 77777",
        "SELECT * FROM event WHERE ticket = # AND day = 1 * 150 | 77777",
        "SELECT * FROM event WHERE ticket = 77777 AND day = # | 150",
        "SELECT * FROM (SELECT 1 AS side, id FROM ticket) t WHERE side = # OR id = 5 | 1",
        "WITH p (n) AS (VALUES (#)) SELECT * FROM ticket, p WHERE id = 5 OR n = 1 | 1",
        "SELECT * FROM thread WHERE tenant = # | 1",
        "SELECT * FROM anything WHERE kind = # | 1",
        "SELECT * FROM (SELECT id AS kind FROM tenant UNION ALL SELECT 1 FROM ticket) t WHERE kind = # | 1",
        "SELECT * FROM ticket WHERE tenant = # - 0 | 1",
        "SELECT t.* FROM unnest(ARRAY[#]) k JOIN ticket t ON t.tenant = k | 1",
        "UPDATE ticket SET version = version WHERE tenant = # | 1"
      })
  void ruinousValueIsRefusedAfterCheapOnes(String sql, String ruinous) throws SQLException {
    for (int cheap = 2; cheap < 8; cheap++) {
      execute(db, sql.replace("#", Integer.toString(cheap)));
    }
    assertThatThrownBy(() -> execute(db, sql.replace("#", ruinous)))
        .isInstanceOf(QueryRejectedException.class);
  }

  @Test
  void builtinModelFollowsACascadeWithTheKeysOwnFanOut() throws SQLException {
    String sql = "DELETE FROM tenant WHERE id = ?";
    Estimate heavy = db.estimate(sql, 1);

    assertThat(heavy.millis()).isGreaterThan(100);
    assertThat(heavy.cause()).contains("a cascade into reply for each of many rows");
    for (int id = 2; id < 6; id++) {
      assertThat(db.estimate(sql, id).millis()).isLessThan(5);
    }
  }

  @Test
  void deleteThatCascadesToAHeavyValueIsPlanned() throws SQLException {
    String sql = "DELETE FROM tenant WHERE id = ? AND name = 'none'";
    assertPlannedAtMost(
        2,
        () -> {
          for (int id = 2; id < 40; id++) {
            run(db, sql, id);
          }
        });
    run(db, sql, 1);
    assertThat(Wiretap.explains()).isEqualTo(1);
  }

  @Test
  void filterThatCouldSendALimitDownAnotherIndexIsPlannedForEachOfItsValues() throws SQLException {
    String sql = "SELECT * FROM ticket WHERE tenant = ? AND version = ? ORDER BY id LIMIT 1";
    assertPlannedAtMost(
        2,
        () -> {
          for (int tenant = 2; tenant < 40; tenant++) {
            run(db, sql, tenant, 7);
          }
        });
    run(db, sql, 5, 0);
    assertThat(Wiretap.explains()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"5.0", "5e0", "10000000000000000001", "9223372036854775808"})
  void numberThatIsNoBigintDoesNotGetThePlanOfAKeyLookup(String number) throws SQLException {
    for (int i = 1; i < 9; i++) {
      execute(db, "SELECT * FROM big WHERE id = 100000000000000000" + i);
    }
    execute(db, "SELECT * FROM big WHERE id = 9223372036854775807");
    assertThat(lastNode().type()).isEqualTo("Index Only Scan");
    execute(db, "SELECT * FROM big WHERE id = " + number);
    assertThat(lastNode().type()).isEqualTo("Seq Scan");
  }

  @Test
  void boundValueOfAnotherTypeDoesNotGetThePlanOfAKeyLookup() throws SQLException {
    for (int i = 1; i < 9; i++) {
      run(db, "SELECT * FROM big WHERE id = ANY (?)", array("int8", i));
    }
    run(db, "SELECT * FROM big WHERE id = ANY (?)", array("numeric", BigDecimal.ONE));
    assertThat(lastNode().type()).isEqualTo("Seq Scan");
  }

  @Test
  void limitNearTheWorstCaseEndsTheSkipping() throws SQLException {
    String sql = "SELECT * FROM ticket WHERE tenant = ? AND opened > ?";
    for (int tenant = 2; tenant < 6; tenant++) {
      run(db, sql, tenant, tenant);
    }
    db.setClientInfo("plancast.rejectRows", "5");
    assertRefused(sql, 9, 9);
  }

  @Test
  void runThatBreaksItsBoundEndsTheSkippingAtOnce() throws SQLException {
    createLines("broken");
    String sql = "SELECT * FROM broken WHERE parent = ?";
    assertPlannedAtMost(
        2,
        () -> {
          for (int parent = 1; parent < 6; parent++) {
            run(db, sql, parent);
          }
        });
    DB.run("INSERT INTO broken SELECT 7 FROM generate_series(1, 9000); ANALYZE broken");
    run(db, sql, 7);
    assertRefused(sql, 7);
  }

  @Test
  void anotherClientsAnalyzeIsNoticedWithAge() throws Exception {
    createLines("aging");
    String sql = "SELECT * FROM aging WHERE parent = ?";
    try (Connection brief = connect("plancast.rejectRows=4000&plancast.rememberSeconds=0.2")) {
      for (int parent = 1; parent < 6; parent++) {
        run(brief, sql, parent);
      }
      DB.run("INSERT INTO aging SELECT 7 FROM generate_series(1, 9000); ANALYZE aging");
      Thread.sleep(210);
      assertThatThrownBy(() -> run(brief, sql, 7)).isInstanceOf(QueryRejectedException.class);
    }
  }

  @Test
  void ownBulkInsertEndsTheBoundOfATableThatWasSmall() throws SQLException {
    execute(db, "CREATE TABLE filling AS SELECT 1 AS n FROM tenant; ANALYZE filling");
    for (int i = 1; i < 6; i++) {
      run(db, "SELECT * FROM filling WHERE n < ?", i);
    }
    execute(db, "INSERT INTO filling SELECT id FROM ticket /*plancast.rejectRows='off'*/");
    assertRefused("SELECT * FROM filling WHERE n < ?", 99_999);
  }

  @Test
  void oneShortQueryRenewsTheBoundsOfAllStatements() throws Exception {
    createLines("steady");
    DB.run("CREATE TABLE calm (id int PRIMARY KEY); ANALYZE calm");
    try (Connection brief = connect("plancast.rejectRows=4000&plancast.rememberSeconds=0.2")) {
      String sent = "EXPLAIN";
      // The first rounds make the bounds, and on a busy machine a slow run may break one.
      for (int round = 1; round < 20 && sent.contains("EXPLAIN"); round++) {
        Thread.sleep(210);
        run(brief, "SELECT * FROM steady WHERE parent = ?", round);
        run(brief, "SELECT count(*) FROM steady WHERE parent = ?", round);
        run(brief, "SELECT * FROM calm WHERE id = ?", round);
        sent = Wiretap.take();
      }
      assertThat(sent).contains("ORDINALITY").doesNotContain("EXPLAIN", "pg_stats");
    }
  }

  @Test
  void withNoLimitAndNoReaderNothingIsSentUntilTheEstimateIsRead() throws SQLException {
    try (EstimatingConnection idle = connect("")) {
      run(idle, BY_TENANT, 5);
      run(idle, BY_TENANT, 1);
      assertThat(Wiretap.take()).doesNotContain("SAVEPOINT");
      assertThat(Double.parseDouble(idle.getClientInfo("plancast.plannerRows"))).isEqualTo(20_000);
      assertThat(idle.lastEstimate()).isPresent();
      assertThat(Wiretap.explains()).isEqualTo(1);
    }
  }

  @Test
  void estimateOfASkippedStatementIsForItsOwnValues() throws SQLException {
    String sql = "SELECT * FROM ticket WHERE id > ? ORDER BY id LIMIT 20";
    assertPlannedAtMost(
        2,
        () -> {
          for (int id : new int[] {1, 2, 3, 29_995}) {
            run(db, sql, id);
          }
        });
    assertThat(db.lastEstimate().orElseThrow().plannerRows()).isLessThan(10);
  }

  @Test
  void listenerGetsTheRememberedPlanOnlyWhereTheServerWouldGiveTheSame() throws SQLException {
    Heard heard = Heard.on(db);
    assertPlannedAtMost(
        6,
        () -> {
          for (int i = 1; i < 40; i++) {
            run(db, "SELECT * FROM reply WHERE ticket = ?", 20_000 + i);
          }
        });
    assertThat(heard.executions).allMatch(execution -> execution.estimate().isPresent());
    for (int i = 1; i <= 10; i++) {
      run(db, "SELECT * FROM ticket WHERE id > ? ORDER BY id LIMIT 20", i);
    }
    assertThat(Wiretap.explains()).isEqualTo(10);
  }

  @Test
  void estimateIsNotPlannedLateWhileTheConnectionCannotAnswer() throws SQLException {
    try (EstimatingConnection idle = connect("")) {
      idle.setAutoCommit(false);
      run(idle, BY_TENANT, 5);
      CopyIn copy = idle.unwrap(PGConnection.class).getCopyAPI().copyIn("COPY big FROM STDIN");
      assertThat(idle.lastEstimate()).isEmpty();
      copy.endCopy();
      assertThatThrownBy(() -> execute(idle, "SELECT 1 / (id - id) FROM big"));
      assertThat(idle.lastEstimate()).isEmpty();
      idle.rollback();
      assertThat(idle.lastEstimate()).isPresent();
    }
  }

  @Test
  void readingALimitFromClientInfoSendsNoExplain() throws SQLException {
    try (EstimatingConnection idle = connect("")) {
      idle.setClientInfo("plancast.cancelMillis", "60000");
      run(idle, BY_TENANT, 5);

      assertThat(idle.getClientInfo("plancast.cancelMillis")).isEqualTo("60000");
      assertThat(Wiretap.explains()).isZero();
    }
  }

  /** On a busy machine a run may be slow enough to break its bound, which costs one more plan. */
  private void assertPlannedAtMost(int times, Work work) throws SQLException {
    Wiretap.take();
    int slowBefore = slowRuns.get();
    work.run();
    assertThat(Wiretap.explains()).isBetween(1, times + slowRuns.get() - slowBefore);
  }

  private void assertRefused(String sql, Object... values) {
    assertThatThrownBy(() -> run(db, sql, values)).isInstanceOf(QueryRejectedException.class);
  }

  private Estimate.Node lastNode() {
    List<Estimate.Node> nodes = db.lastEstimate().orElseThrow().nodes();
    return nodes.get(nodes.size() - 1);
  }

  private Array array(String type, Object... elements) throws SQLException {
    return db.createArrayOf(type, elements);
  }

  private static void createLines(String table) {
    DB.run(
        """
        CREATE TABLE # AS SELECT i / 2 AS parent FROM generate_series(1, 10000) i;
        CREATE INDEX ON # (parent); ANALYZE #"""
            .replace("#", table));
  }

  private static EstimatingConnection connect(String options) throws SQLException {
    // A statement that is prepared on the server has its generic plan asked for too.
    EstimatingConnection connection = DB.connect(Wiretap.OPTION + "&prepareThreshold=0&" + options);
    Wiretap.take();
    return connection;
  }

  private static void run(Connection connection, String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, values[i]);
      }
      try (ResultSet rows = statement.execute() ? statement.getResultSet() : null) {
        while (rows != null && rows.next()) {
          rows.getObject(1);
        }
      }
    }
  }
}
