package dev.plancast;

import static dev.plancast.TestDatabase.execute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Applications that tell their tenants apart by a setting or a schema. Tenant 1 is the heavy one.
 */
class TenantTest {
  private static final TestDatabase DB =
      TestDatabase.create(
          """
          CREATE TABLE doc (id int PRIMARY KEY, tenant int, folder int, tag int);
          INSERT INTO doc
            SELECT i, CASE WHEN i <= 20000 THEN 1 ELSE 2 + i % 99 END, i / 3, CASE WHEN i <= 15000 THEN 0 ELSE i END
            FROM generate_series(1, 30000) i;
          CREATE INDEX ON doc (tenant);
          CREATE INDEX ON doc (folder);
          CREATE INDEX ON doc (tag);
          ANALYZE doc;
          ALTER TABLE doc ENABLE ROW LEVEL SECURITY;
          CREATE POLICY own ON doc USING (tenant = current_setting('app.org')::int);
          CREATE TABLE page AS SELECT 1 + i / 2 AS doc FROM generate_series(1, 20000) i;
          CREATE INDEX ON page (doc);
          ANALYZE page;
          ALTER TABLE page ENABLE ROW LEVEL SECURITY;
          CREATE POLICY own ON page USING (EXISTS (SELECT FROM doc d WHERE d.id = page.doc));
          CREATE ROLE member;
          GRANT SELECT ON doc, page TO member;
          CREATE FUNCTION enter(org int) RETURNS text LANGUAGE plpgsql
            AS $$BEGIN RETURN set_config('app.org', org::text, true); END$$;
          CREATE PROCEDURE switch(org int) LANGUAGE sql AS $$SELECT set_config('app.org', org::text, true)$$;
          DO $$BEGIN FOR i IN 1..20 LOOP
            EXECUTE format('CREATE SCHEMA t%s CREATE TABLE t%1$s.memo (id int PRIMARY KEY)', i);
          END LOOP; END$$""");

  private static final String GUARDED = "plancast.rejectRows=4000&plancast.rememberSeconds=600&";
  private static final String AS_MEMBER = "options=-c role%3Dmember";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SET LOCAL app.org = #",
        "SET app.org TO '#'",
        "SELECT set_config('app.org', '#', true)",
        "SELECT pg_catalog.set_config(?, CAST(? AS text), true), set_config('lock_timeout', '#s', true)",
        "SELECT enter(#)",
        "CALL switch(#)",
        "DO $$BEGIN PERFORM set_config('app.org', '#', true); END$$"
      })
  void everyTenantSharesABoundAndNoneAnothersPlan(String setTenant) throws SQLException {
    try (EstimatingConnection db = connect(GUARDED + AS_MEMBER)) {
      AtomicInteger slowRuns = Heard.slowRunsOn(db);
      db.setAutoCommit(false);
      for (int tenant = 2; tenant < 40; tenant++) {
        enter(db, setTenant, tenant);
        execute(db, "SELECT * FROM doc WHERE id = " + tenant);
        execute(db, "SELECT * FROM doc WHERE folder = " + tenant);
        db.commit();
      }
      assertThat(sent("JSON) SELECT * FROM doc")).isLessThanOrEqualTo(4 + slowRuns.get());

      for (int round = 0; round < 2; round++) {
        enter(db, setTenant, 2);
        execute(db, "SELECT * FROM doc");
        execute(db, "SELECT * FROM doc WHERE tag = " + (20_000 + round));
        db.commit();
        enter(db, setTenant, 1);
        assertThatThrownBy(() -> execute(db, "SELECT * FROM doc"))
            .isInstanceOf(QueryRejectedException.class);
        assertThatThrownBy(() -> execute(db, "SELECT * FROM doc WHERE tag = 0"))
            .isInstanceOf(QueryRejectedException.class);
        db.commit();
      }
    }
  }

  @Test
  void policyThatLooksUpAParentByKeyLeavesABoundForAllTenants() throws SQLException {
    try (EstimatingConnection db = connect(GUARDED + AS_MEMBER)) {
      AtomicInteger slowRuns = Heard.slowRunsOn(db);
      for (int tenant = 2; tenant < 20; tenant++) {
        execute(db, "SET app.org = " + tenant);
        execute(db, "SELECT * FROM page WHERE doc = " + tenant);
      }
      assertThat(sent("JSON) SELECT * FROM page")).isLessThanOrEqualTo(2 + slowRuns.get());
    }
  }

  @Test
  void searchByTheTenantAloneHasABoundForEachTenant() throws SQLException {
    try (EstimatingConnection db = connect(GUARDED + AS_MEMBER)) {
      AtomicInteger slowRuns = Heard.slowRunsOn(db);
      for (int i = 0; i < 20; i++) {
        execute(db, "SET app.org = " + (2 + i % 2));
        execute(db, "SELECT * FROM doc WHERE tag <> " + i);
      }
      assertThat(sent("JSON) SELECT * FROM doc")).isLessThanOrEqualTo(3 + slowRuns.get());

      execute(db, "SET app.org = 1");
      assertThatThrownBy(() -> execute(db, "SELECT * FROM doc WHERE tag <> 99"))
          .isInstanceOf(QueryRejectedException.class);
    }
  }

  @Test
  void settingATenantSendsNothingOfPlancastsOwn() throws SQLException {
    try (Connection db = connect(GUARDED + AS_MEMBER)) {
      db.setAutoCommit(false);
      for (int tenant = 2; tenant < 20; tenant++) {
        Wiretap.take();
        enter(db, "SELECT set_config(?, ?::text, true)", tenant);
        execute(db, "SELECT * FROM doc WHERE id = " + tenant);
        db.commit();
        assertThat(tenant < 4 ? "" : Wiretap.take()).doesNotContain("current_setting");
      }
    }
  }

  @Test
  void connectionsShareAPlanWhereTheirValuesAreEqualHoweverTheyGotThem() throws SQLException {
    try (Connection first = connect(GUARDED + AS_MEMBER + " -c app.org%3D7");
        Connection second = connect(GUARDED)) {
      execute(second, "SET ROLE member; SET app.org = 8; SET statement_timeout = '1h'");
      execute(second, "SELECT set_config('app.org', '7', false)");
      execute(first, "SELECT * FROM doc");
      execute(second, "SELECT * FROM doc");
      assertThat(sent("JSON) SELECT * FROM doc")).isOne();
    }
  }

  @Test
  void cancelledStatementIsRefusedForItsOwnTenantAlone() throws SQLException {
    String sleep = "SELECT pg_sleep(120 * (current_setting('app.org') = '1')::int)";
    try (Connection db = DriverManager.getConnection(DB.url(""))) {
      db.setAutoCommit(false);
      for (int round = 0; round < 3; round++) {
        enter(db, "SELECT set_config(?, ?::text, true)", 2);
        execute(db, sleep);
        enter(db, "SELECT set_config(?, ?::text, true)", 1);
        db.setClientInfo("plancast.cancelMillis", "300");
        assertThatThrownBy(() -> execute(db, sleep))
            .hasFieldOrPropertyWithValue("SQLState", round == 0 ? "57014" : "54L01");
        db.setClientInfo("plancast.cancelMillis", "60000");
        db.rollback();
      }
    }
  }

  @Test
  void eachTenantsSchemaIsPaidForOnceEvenWhenAnotherIsAdded() throws SQLException {
    try (EstimatingConnection db = connect(GUARDED)) {
      AtomicInteger slowRuns = Heard.slowRunsOn(db);
      for (int round = 0; round < 4; round++) {
        for (int tenant = 1; tenant <= 20; tenant++) {
          db.setSchema("t" + tenant);
          try (PreparedStatement search = db.prepareStatement("SELECT * FROM memo WHERE id > ?")) {
            search.setInt(1, round);
            search.execute();
          }
        }
        execute(db, "CREATE SCHEMA added" + round + " CREATE TABLE memo (id int)");
        if (round == 1) {
          Wiretap.take();
          slowRuns.set(0);
        }
      }
      assertThat(sent("EXPLAIN (")).isLessThanOrEqualTo(2 * slowRuns.get());
    }
  }

  private static void enter(Connection db, String sql, int tenant) throws SQLException {
    try (PreparedStatement statement =
        db.prepareStatement(sql.replace("#", Integer.toString(tenant)))) {
      if (sql.contains("?")) {
        statement.setString(1, "app.org");
        statement.setInt(2, tenant);
      }
      statement.execute();
    }
  }

  private static int sent(String text) {
    return Wiretap.take().split(Pattern.quote(text), -1).length - 1;
  }

  private static EstimatingConnection connect(String options) throws SQLException {
    try (Connection owner = DB.connect("")) {
      TestDatabase.forgetPlans(owner);
    }
    EstimatingConnection connection = DB.connect(Wiretap.OPTION + "&" + options);
    Wiretap.take();
    return connection;
  }
}
