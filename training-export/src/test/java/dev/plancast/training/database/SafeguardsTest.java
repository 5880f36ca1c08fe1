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
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SafeguardsTest {
  private static final String OWNER =
      TestPostgres.newDatabase(
          """
          CREATE EXTENSION dblink;
          CREATE EXTENSION pg_stat_statements;
          CREATE ROLE careful LOGIN;
          CREATE TABLE audit (n int);
          CREATE FUNCTION audited() RETURNS int STABLE SECURITY DEFINER LANGUAGE plpgsql AS $$ BEGIN
            PERFORM public.dblink_exec(
              format('host=127.0.0.1 port=%s user=postgres dbname=%s', inet_server_port(), current_database()),
              'INSERT INTO public.audit VALUES (1)');
            RETURN 1;
          END $$;
          CREATE TABLE guarded AS SELECT generate_series(1, 50) AS id;
          CREATE TABLE indirect AS SELECT generate_series(1, 50) AS id;
          CREATE TABLE tenanted AS SELECT generate_series(1, 50) AS id;
          CREATE TABLE people AS SELECT i AS id, i || '@example.org' AS email FROM generate_series(1, 5000) i;
          CREATE TABLE migrating (id int);
          CREATE VIEW of_migrating AS SELECT * FROM migrating;
          CREATE FUNCTION counted() RETURNS bigint STABLE RETURN (SELECT count(*) FROM migrating);
          ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
          ALTER TABLE indirect ENABLE ROW LEVEL SECURITY;
          ALTER TABLE tenanted ENABLE ROW LEVEL SECURITY;
          CREATE POLICY p ON guarded USING (id = audited());
          CREATE POLICY p ON indirect USING (id IN (SELECT id FROM guarded));
          CREATE POLICY p ON tenanted USING (id <= 7);
          CREATE VIEW as_careful AS SELECT * FROM guarded;
          ALTER VIEW as_careful OWNER TO careful;
          GRANT SELECT ON ALL TABLES IN SCHEMA public TO careful;
          ANALYZE;
          """);
  private static final String READER = OWNER.replace("user=postgres", "user=careful");

  @ParameterizedTest
  @ValueSource(strings = {"guarded", "indirect", "as_careful"})
  void aPolicyThatReachesAVolatileFunctionIsNotEvenPlanned(String table) throws SQLException {
    try (ReadOnlySession session = new ReadOnlySession(Library.server(READER))) {
      assertThatThrownBy(() -> session.check("SELECT * FROM " + table))
          .isInstanceOf(Unsafe.class)
          .hasMessageContaining("row policy");
    }
    assertThat(TestPostgres.value(OWNER, "SELECT count(*) FROM audit")).isEqualTo("0");
  }

  @Test
  void aRoleThatBypassesAPolicyReadsItsTableButNotAnotherRolesViewOfIt() throws Exception {
    try (ReadOnlySession session = new ReadOnlySession(Library.server(OWNER))) {
      assertThat(rows(session, "SELECT * FROM guarded")).isEqualTo(50);
      assertThatThrownBy(() -> session.check("SELECT * FROM as_careful"))
          .isInstanceOf(Unsafe.class);
    }
    assertThat(TestPostgres.value(OWNER, "SELECT count(*) FROM audit")).isEqualTo("0");
  }

  @Test
  void aHarmlessPolicyApplies() throws Exception {
    try (ReadOnlySession session = new ReadOnlySession(Library.server(READER))) {
      assertThat(rows(session, "SELECT * FROM tenanted")).isEqualTo(7);
    }
  }

  @Test
  void samplingRunsNoPolicy() throws SQLException {
    try (Connection connection = DriverManager.getConnection(READER);
        ReadOnly transaction = new ReadOnly(connection)) {
      assertThatThrownBy(() -> transaction.query("SELECT * FROM public.guarded", row -> {}))
          .hasMessageContaining("row-level security");
    }
    assertThat(TestPostgres.value(OWNER, "SELECT count(*) FROM audit")).isEqualTo("0");
  }

  @Test
  void aLockOnAnUnrelatedTableHoldsNothingUp() throws Exception {
    try (Connection migration = DriverManager.getConnection(OWNER);
        Statement statement = migration.createStatement()) {
      migration.setAutoCommit(false);
      statement.execute("LOCK migrating");
      try (ReadOnlySession session = new ReadOnlySession(Library.server(OWNER))) {
        assertThat(rows(session, "SELECT * FROM tenanted")).isEqualTo(50);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void queriesLeaveNoValuesAndNoNewEntriesInTheStatistics(boolean superuser) throws Exception {
    String ours =
        "SELECT count(*) FROM pg_stat_statements WHERE userid = '%s'::regrole AND query ~ 'peopl[e]|exampl[e]'"
                .formatted(superuser ? "postgres" : "careful")
            + " AND dbid = (SELECT oid FROM pg_database WHERE datname = current_database())";
    TestPostgres.execute(OWNER, "SELECT pg_stat_statements_reset()");
    try (ReadOnlySession session =
        new ReadOnlySession(Library.server(superuser ? OWNER : READER))) {
      for (int i = 1; i <= 5; i++) {
        assertThat(rows(session, "SELECT * FROM people WHERE email = '" + i + "@example.org'"))
            .isEqualTo(1);
      }
      String endless = "SELECT count(*) FROM people a, people b, people c";
      assertThat(session.run(session.check(endless), false, 50)).isEmpty();
    }
    assertThat(TestPostgres.value(OWNER, ours)).isEqualTo("0");
    TestPostgres.value(superuser ? OWNER : READER, "EXPLAIN SELECT * FROM people");
    assertThat(TestPostgres.value(OWNER, ours)).isEqualTo("1");
  }

  @Test
  void warnsOfWhatTheRoleCannotPrevent() {
    assertThat(Library.server(OWNER).warnings()).isEmpty();
    assertThat(Library.server(READER).warnings())
        .singleElement()
        .asString()
        .contains("temp_file_limit");
    TestPostgres.execute(
        OWNER,
        "CREATE ROLE watched LOGIN",
        "ALTER ROLE watched SET pg_stat_statements.track = 'all'",
        "ALTER ROLE watched SET temp_file_limit = '1GB'");
    assertThat(Library.server(OWNER.replace("user=postgres", "user=watched")).warnings())
        .singleElement()
        .asString()
        .contains("pg_stat_statements");
  }

  @Test
  void boundsTemporaryFilesButKeepsALowerLimit() throws SQLException {
    assertThat(temporaryLimit(OWNER)).isEqualTo("2GB");
    assertThat(temporaryLimit(OWNER + "&options=-c%20temp_file_limit=5MB")).isEqualTo("5MB");
  }

  @Test
  void aTimeoutCoversAllOfAQuerysFetches() throws SQLException {
    try (Connection connection = DriverManager.getConnection(OWNER);
        ReadOnly transaction = new ReadOnly(connection, Duration.ofMillis(300))) {
      assertThatThrownBy(() -> transaction.query("SELECT generate_series(1, 1e12)", row -> {}))
          .isInstanceOfSatisfying(
              SQLException.class, e -> assertThat(SqlErrors.isCancel(e)).isTrue());
    }
  }

  private static String temporaryLimit(String url) throws SQLException {
    List<String> limits = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection(url);
        ReadOnly transaction = new ReadOnly(connection)) {
      transaction.query("SHOW temp_file_limit", row -> limits.add(row.getString(1)));
    }
    return limits.get(0);
  }

  private static double rows(ReadOnlySession session, String sql) throws SQLException, Unsafe {
    String plan = session.run(session.check(sql), false, 60_000).orElseThrow();
    return PlanParser.parse(plan).root().actual().orElseThrow().rows();
  }
}
