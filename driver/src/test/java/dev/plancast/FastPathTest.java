package dev.plancast;

import static dev.plancast.GuardTest.refusal;
import static dev.plancast.TestDatabase.execute;
import static dev.plancast.TestDatabase.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The server's own statistics count the EXPLAINs. */
class FastPathTest {

  private static final TestDatabase DB =
      TestDatabase.create(
          TestDatabase.SHOP
              + """
              ; CREATE EXTENSION pg_stat_statements;
              CREATE TABLE line (item int, n int, state text, PRIMARY KEY (item, n));
              INSERT INTO line SELECT i, 1, 'open' FROM generate_series(1, 2000) i;
              INSERT INTO line SELECT 0, i, 'done' FROM generate_series(1, 2000) i;
              CREATE UNIQUE INDEX ON line (item) WHERE state = 'open';
              CREATE SCHEMA other;
              CREATE TABLE other.item AS SELECT 7 AS id, 'rare' AS kind FROM item;
              CREATE VIEW other.line AS
                SELECT id, 1 AS side FROM public.item UNION ALL SELECT id, 2 FROM other.item;
              ANALYZE""");

  private static final String GUARDED = "plancast.rejectRows=500&plancast.rememberSeconds=600";
  private static final String SEARCH = "SELECT * FROM item WHERE kind = 'rare'";

  private static Connection observer;

  private EstimatingConnection db;

  @BeforeAll
  static void observe() throws SQLException {
    observer = DB.connect("plancast.sample=0");
  }

  @AfterAll
  static void stopObserving() throws SQLException {
    observer.close();
  }

  @BeforeEach
  void startAfresh() throws SQLException {
    TestDatabase.forgetPlans(observer);
    db = DB.connect(GUARDED);
    explains();
  }

  @AfterEach
  void close() throws SQLException {
    db.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM item WHERE id = ?",
        "select i.kind from public.item as i where (i.id=? and i.price >= 0) limit 1 for update",
        "SELECT * FROM line WHERE item = ? AND n = 1",
        "SELECT * FROM line l LEFT JOIN item i ON i.id = l.n WHERE l.item = ? AND l.n = 1",
        "SELECT * FROM item a JOIN item b ON b.code = a.kind WHERE a.id = ?",
        "UPDATE item SET price = price WHERE id = ?",
        "DELETE FROM item WHERE id = ? AND price IS NULL",
        "INSERT INTO note (body) VALUES (?::text)"
      })
  void keyLookupIsPlannedAtMostTwiceAndStillEstimated(String sql) throws SQLException {
    for (int id = 1; id <= 30; id++) {
      run(sql, id);
      assertThat(db.lastEstimate().orElseThrow().plannerRows()).isLessThanOrEqualTo(1);
    }

    assertThat(explains()).isBetween(1, 2);
  }

  @Test
  void lookupByLiteralsOrByAVarcharIsSkippedToo() throws SQLException {
    for (int id = 1; id <= 30; id++) {
      execute(db, "SELECT * FROM item WHERE id = " + id + " /*traceparent='" + id + "'*/");
      run("SELECT * FROM item WHERE code = ?", "c" + id);
    }

    assertThat(explains()).isEqualTo(4);
  }

  @Test
  void cheapValueDoesNotExcuseARuinousOneAfterAThousandRuns() throws SQLException {
    String sql = "SELECT * FROM item WHERE kind = ?";
    for (int i = 0; i < 1000; i++) {
      run(sql, "rare");
    }

    assertThat(explains()).isEqualTo(1);
    assertThatThrownBy(() -> run(sql, "common")).isInstanceOf(QueryRejectedException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SELECT * FROM item WHERE id = 7 OR # = 0 | 0",
        "SELECT * FROM item WHERE CASE WHEN # = 0 THEN true ELSE id = 7 END | 0",
        "SELECT * FROM item WHERE (id = 7) = (# > 0) | 0",
        "SELECT * FROM item WHERE id BETWEEN # AND 2000 AND id > 1995 * # | 0",
        "SELECT * FROM item WHERE id <= # | 2000",
        "SELECT generate_series(1, #) FROM item WHERE id = 7 | 2000",
        "SELECT * FROM item WHERE id = 7 UNION ALL SELECT * FROM item WHERE # = 0 | 0",
        "SELECT * FROM line WHERE item = # | 0",
        "SELECT * FROM line WHERE item = # AND state = 'done' | 0",
        "SELECT * FROM item i JOIN line l ON l.item = i.price WHERE l.item = # | 0",
        "INSERT INTO note (body) VALUES (generate_series(1, #)) | 2000",
        "INSERT INTO note (body) SELECT kind FROM item WHERE id <= # | 2000"
      })
  void statementThatOnlyLooksLikeALookupIsStillRefused(String sql, String ruinous)
      throws SQLException {
    for (int cheap = 1; cheap <= 4; cheap++) {
      execute(db, sql.replace("#", Integer.toString(cheap)));
    }

    assertThat(refusal(db, sql.replace("#", ruinous)).getSQLState()).isEqualTo("54L01");
  }

  @Test
  void patternsViewsAndPartialIndexesExcuseNoOtherValue() throws SQLException {
    String pattern = "SELECT * FROM item WHERE code LIKE ?";
    String view = "SELECT * FROM other.line item WHERE id = ? AND side = ?";
    String partial = "SELECT * FROM line WHERE item = ? AND state = ?";
    for (int i = 1; i <= 4; i++) {
      run(pattern, "c" + i);
      run(view, i, 1);
      run(partial, i, "open");
    }
    assertThatThrownBy(() -> run(pattern, "c%")).isInstanceOf(QueryRejectedException.class);
    assertThatThrownBy(() -> run(view, 7, 2)).isInstanceOf(QueryRejectedException.class);
    assertThatThrownBy(() -> run(partial, 0, "done")).isInstanceOf(QueryRejectedException.class);
  }

  @Test
  void valueOfAnotherTypeIsPlannedAgainBecauseItMayLoseTheIndex() throws SQLException {
    for (int id = 1; id <= 4; id++) {
      run("SELECT * FROM item WHERE id = ?", id);
      execute(db, "SELECT * FROM item WHERE id = " + id);
    }

    run("SELECT * FROM item WHERE id = ?", BigDecimal.ONE);
    assertThat(firstNode(db).type()).isEqualTo("Seq Scan");
    execute(db, "SELECT * FROM item WHERE id = 1.0");
    assertThat(firstNode(db).type()).isEqualTo("Seq Scan");
  }

  @Test
  void batchOfInsertsIsPlannedOnceAndSummed() throws SQLException {
    db.setClientInfo("plancast.rejectRows", "1000");
    try (PreparedStatement insert = db.prepareStatement("INSERT INTO note (body) VALUES (?)")) {
      for (int i = 0; i < 900; i++) {
        insert.setString(1, "note " + i);
        insert.addBatch();
      }
      insert.executeBatch();
    }

    assertThat(explains()).isEqualTo(1);
    assertThat(db.lastEstimate().orElseThrow().rows()).isEqualTo(900);
  }

  @Test
  void longBatchIsOnlySampledWhileNoLimitDependsOnIt() throws SQLException {
    db.setClientInfo("plancast.rejectRows", "off");
    try (PreparedStatement delete = db.prepareStatement("DELETE FROM item WHERE kind = ? || ''")) {
      for (int i = 0; i < 320; i++) {
        delete.setString(1, "none " + i);
        delete.addBatch();
      }
      delete.executeBatch();
    }

    assertThat(db.lastEstimate().orElseThrow().plannerRows()).isEqualTo(320);
    assertThat(explains()).isEqualTo(32);
  }

  @Test
  void entryThatCannotBePlannedDoesNotHideARuinousOneBeforeIt() throws SQLException {
    try (Statement batch = db.createStatement()) {
      for (int i = 0; i < 10; i++) {
        batch.addBatch("DELETE FROM item WHERE kind = 'none " + i + "'");
      }
      batch.addBatch("DELETE FROM item");
      batch.addBatch("DELETE FROM missing");

      assertThatThrownBy(batch::executeBatch).isInstanceOf(QueryRejectedException.class);
    }
  }

  @Test
  void memoryIsSharedAcrossAPoolWithTheSameSettings() throws SQLException {
    try (Connection first = DB.connect(GUARDED);
        Connection second = DB.connect(GUARDED)) {
      for (Connection connection : new Connection[] {first, second}) {
        execute(connection, "SET work_mem = '9MB'");
        execute(connection, SEARCH);
      }
    }

    assertThat(explains()).isEqualTo(1);
  }

  @Test
  void memoryIsKeptApartByDatabaseRoleAndSearchPath() throws SQLException {
    TestDatabase twin =
        TestDatabase.create(TestDatabase.SHOP + "; UPDATE item SET kind = 'rare'; ANALYZE item");
    DB.run("CREATE ROLE other LOGIN SUPERUSER");
    execute(db, SEARCH);

    try (Connection database = twin.connect(GUARDED);
        Connection role = DB.connect(GUARDED + "&user=other");
        Connection path = DB.connect(GUARDED + "&currentSchema=other")) {
      refusal(database, SEARCH);
      refusal(role, SEARCH);
      refusal(path, SEARCH);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SET work_mem = '9MB'",
        "SET ROLE postgres",
        "SELECT pg_catalog.set_config('app.tenant', '2', false)",
        "DO 'BEGIN SET enable_indexscan = off; END'",
        "CREATE TEMP TABLE item AS SELECT 'rare' AS kind",
        "ANALYZE item"
      })
  void changeEndsWhatWasRemembered(String change) throws SQLException {
    assertThat(explainsOfSearchAfter(change)).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SET statement_timeout = '1h'",
        "SET application_name = 'other'",
        "RESET ALL",
        "DISCARD ALL",
        "DO 'BEGIN END'",
        "CREATE TEMP TABLE t (x int)",
        "COMMENT ON TABLE note IS NULL",
        "INSERT INTO note (body) SELECT 'bulk' FROM item /*plancast.rejectRows='off'*/"
      })
  void changeThatCannotAlterThePlanEndsNothing(String change) throws SQLException {
    assertThat(explainsOfSearchAfter(change)).isZero();
  }

  private int explainsOfSearchAfter(String change) throws SQLException {
    execute(db, SEARCH);
    execute(db, change);
    explains();
    execute(db, SEARCH);
    execute(db, SEARCH);
    return explains();
  }

  @Test
  void smallWritesAddUpToEndWhatWasRememberedOfTheirOwnTable() throws SQLException {
    execute(db, "CREATE TABLE filling AS SELECT id FROM item LIMIT 400; ANALYZE filling");
    execute(db, "SELECT * FROM filling");
    for (int i = 0; i < 10; i++) {
      execute(db, "INSERT INTO filling SELECT id FROM item LIMIT 100");
    }
    refusal(db, "SELECT * FROM filling");
  }

  @Test
  void anotherConnectionsTemporaryTablesEndNothing() throws SQLException {
    execute(db, SEARCH);
    try (Connection other = DB.connect("")) {
      execute(other, "CREATE TEMP TABLE item (x int)");
      execute(other, "ANALYZE item");
      execute(other, "DROP TABLE item");
    }
    execute(db, SEARCH);
    assertThat(explains()).isEqualTo(1);
  }

  @Test
  void setSchemaAndTheEndOfASetLocalAreNoticed() throws SQLException {
    db.setSchema("other");
    db.setAutoCommit(false);
    execute(db, "SET LOCAL search_path = public");
    execute(db, SEARCH);
    db.commit();
    refusal(db, SEARCH);

    execute(db, "SAVEPOINT s; SET search_path = public");
    execute(db, SEARCH);
    execute(db, "ROLLBACK TO s");
    refusal(db, SEARCH);
  }

  @Test
  void anotherConnectionsDdlCountsFromItsCommit() throws SQLException {
    try (Connection other = DB.connect("")) {
      other.setAutoCommit(false);
      execute(other, "CREATE INDEX ON item (price)");
      execute(db, SEARCH);
      other.commit();
      execute(db, SEARCH);
    }

    assertThat(explains()).isEqualTo(2);
  }

  @Test
  void ageEndsWhatWasRemembered() throws Exception {
    try (Connection forgetful =
        DB.connect("plancast.rejectRows=500&plancast.rememberSeconds=0.05")) {
      execute(forgetful, SEARCH);
      Thread.sleep(60);
      execute(forgetful, SEARCH);
    }

    assertThat(explains()).isEqualTo(2);
  }

  @Test
  void boundEndsWithAgeTooAndSoNoticesADroppedIndex() throws Exception {
    DB.run("CREATE TABLE aging AS TABLE item; CREATE UNIQUE INDEX aging_id ON aging (id)");
    try (EstimatingConnection forgetful =
        DB.connect("plancast.rejectRows=500&plancast.rememberSeconds=0.5")) {
      for (int id = 1; id <= 5; id++) {
        execute(forgetful, "SELECT * FROM aging WHERE id = " + id);
      }
      assertThat(firstNode(forgetful).index()).isEqualTo("aging_id");

      DB.run("DROP INDEX aging_id");
      Thread.sleep(550);
      execute(forgetful, "SELECT * FROM aging WHERE id = 6");

      assertThat(firstNode(forgetful).type()).isEqualTo("Seq Scan");
    }
  }

  @Test
  void boundEndsWithAChangeOfSearchPath() throws SQLException {
    for (int id = 1; id <= 5; id++) {
      run("SELECT * FROM item WHERE id = ?", id);
    }
    db.setSchema("other");

    assertThatThrownBy(() -> run("SELECT * FROM item WHERE id = ?", 7))
        .isInstanceOf(QueryRejectedException.class);
  }

  @Test
  void manyLookupsInTurnEachKeepTheirOwnPlan() throws SQLException {
    for (int id = 1; id <= 4; id++) {
      for (int i = 0; i < 80; i++) {
        boolean byId = i % 3 == 0;
        String where = byId ? "id = " + id : "code = 'c" + id + "'";
        execute(db, "SELECT price AS p" + i + " FROM item WHERE " + where);
        assertThat(firstNode(db).index()).isEqualTo(byId ? "item_pkey" : "item_code_key");
      }
    }

    assertThat(explains()).isEqualTo(2 * 80);
  }

  private static Estimate.Node firstNode(EstimatingConnection connection) {
    return connection.lastEstimate().orElseThrow().nodes().get(0);
  }

  private void run(String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = db.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, values[i]);
      }
      statement.execute();
    }
  }

  /** Returns the EXPLAINs since the last call. */
  private static int explains() throws SQLException {
    String count =
        value(
            observer,
            "SELECT coalesce(sum(calls), 0) FROM pg_stat_statements WHERE query LIKE 'EXPLAIN%'");
    execute(observer, "SELECT pg_stat_statements_reset()");
    return Integer.parseInt(count);
  }
}
