package dev.plancast.training.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.database.ReadOnlySession.Unsafe;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadOnlySessionTest {

  private static final String URL =
      TestPostgres.newDatabase(
          """
          CREATE TABLE t AS SELECT i AS id, i AS random FROM generate_series(1, 10) i;
          CREATE FUNCTION effect(int) RETURNS int VOLATILE LANGUAGE plpgsql AS 'BEGIN RETURN 1; END';
          CREATE FUNCTION "Odd name"(t) RETURNS int VOLATILE LANGUAGE plpgsql AS 'BEGIN RETURN 1; END';
          CREATE FUNCTION both_of(int, int) RETURNS int VOLATILE LANGUAGE plpgsql AS 'BEGIN RETURN 1; END';
          CREATE FUNCTION disguised() RETURNS int STABLE LANGUAGE plpgsql AS 'BEGIN RETURN effect(1); END';
          CREATE FUNCTION honest(int) RETURNS int STABLE LANGUAGE plpgsql AS 'BEGIN RETURN $1; END';
          CREATE OPERATOR ### (LEFTARG = int, RIGHTARG = int, FUNCTION = both_of);
          CREATE AGGREGATE tally(int) (SFUNC = both_of, STYPE = int);
          CREATE DOMAIN vetted AS int CHECK (effect(VALUE) = 1);
          CREATE VIEW inner_view AS SELECT id FROM t LIMIT effect(1);
          CREATE VIEW outer_view AS SELECT * FROM inner_view;
          CREATE FUNCTION atomic() RETURNS int STABLE RETURN effect(1);
          CREATE VIEW atomic_view AS SELECT atomic();
          CREATE FUNCTION folded() RETURNS int IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN public.effect(1); END';
          CREATE TABLE indexed (id int);
          CREATE INDEX ON indexed (id) WHERE id > folded();
          CREATE VIEW plain_view AS SELECT id FROM t;
          """);

  private static ReadOnlySession session;

  @BeforeAll
  static void connect() throws SQLException {
    session = new ReadOnlySession(Library.server(URL));
  }

  @AfterAll
  static void disconnect() throws SQLException {
    session.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT pg_advisory_lock(1)",
        "SELECT public.EFFECT (id) FROM t",
        "SELECT effect/**/(id) FROM t",
        "SELECT \"Odd name\"(t) FROM t",
        "SELECT * FROM effect(1)",
        "SELECT id ### 1 FROM t",
        "SELECT tally(id) FROM t",
        "SELECT id::vetted FROM t",
        "SELECT disguised()",
        "SELECT * FROM atomic_view",
        "SELECT * FROM indexed",
        "SELECT * FROM outer_view",
        "VALUES (1), (effect(1))"
      })
  void refusesEveryRoadToAVolatileFunction(String sql) {
    assertThatThrownBy(() -> session.check(sql))
        .isInstanceOf(Unsafe.class)
        .hasMessageContaining("volatile");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "DELETE FROM t",
        "WITH gone AS (DELETE FROM t RETURNING id) SELECT * FROM gone",
        "SELECT * FROM (SELECT * FROM t FOR UPDATE) locked",
        "SELECT 1; COMMIT; DELETE FROM t"
      })
  void refusesWhatChangesOrLocksRows(String sql) {
    assertThatThrownBy(() -> session.check(sql)).isInstanceOf(Unsafe.class);
    assertThat(TestPostgres.value(URL, "SELECT count(*) FROM t")).isEqualTo("10");
  }

  @Test
  void runsHarmlessFunctionsAndViewsInAReadOnlyTransaction() throws Exception {
    String sql =
        "SELECT honest(id), random, now() FROM t JOIN plain_view USING (id) WHERE current_setting('transaction_read_only') = 'on'";

    String plan = session.run(session.check(sql), false, 60_000).orElseThrow();

    assertThat(PlanParser.parse(plan).root().actual().orElseThrow().rows()).isEqualTo(10);
  }

  @Test
  void stopsAQueryAtItsTimeoutAndCarriesOn() throws Exception {
    assertThat(
            session.run(
                session.check(
                    "SELECT count(*) FROM t a, t b, t c, t d, t e, t f, t g, t h, t i, t j"),
                false,
                50))
        .isEmpty();
    assertThat(session.run(session.check("SELECT 1"), false, 60_000)).isPresent();
  }

  @Test
  void doesNotQueueBehindALock() throws SQLException {
    try (Connection migration = DriverManager.getConnection(URL)) {
      migration.setAutoCommit(false);
      migration.createStatement().execute("LOCK t");

      assertThatThrownBy(() -> session.check("SELECT * FROM t"))
          .hasMessageContaining("lock timeout");
      migration.rollback();
    }
  }

  @Test
  void parallelPlanRunsOnABackendThatNeverLoadsTheCompiler() throws Exception {
    String url =
        TestPostgres.newDatabase(
            "CREATE TABLE wide AS SELECT generate_series(1, 20000) id; ANALYZE");
    String parallel = "&options=-c%20parallel_setup_cost=0%20-c%20min_parallel_table_scan_size=0";
    String backends =
        "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()"
            + " AND application_name = 'plancast' AND backend_type = 'client backend'";
    try (ReadOnlySession own = new ReadOnlySession(new Server(url + parallel, Map.of()))) {
      own.run(own.check("SELECT 1"), false, 10_000);
      assertThat(TestPostgres.value(url, backends)).isEqualTo("1");

      assertThat(own.run(own.check("SELECT count(*) FROM wide"), false, 10_000).orElseThrow())
          .contains("Gather");
      assertThat(TestPostgres.value(url, backends)).isEqualTo("2");
    }
  }
}
