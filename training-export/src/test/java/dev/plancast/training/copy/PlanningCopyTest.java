package dev.plancast.training.copy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.Library;
import dev.plancast.training.TestPostgres;
import dev.plancast.training.label.Survey;
import dev.plancast.training.schema.SchemaDdl;
import dev.plancast.training.statistics.PlannerStatistics;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs({OS.LINUX, OS.MAC})
class PlanningCopyTest {
  /** Each depends on another kind of statistic. */
  private static final List<String> QUERIES =
      List.of(
          "SELECT * FROM task WHERE id = 5",
          "SELECT * FROM task WHERE tenant = 77",
          "SELECT * FROM task WHERE tenant = 3",
          "SELECT * FROM task WHERE tenant_key = '28dd2c79-55ce-9264-5624-0b2ff0100bde'",
          "SELECT * FROM task WHERE amount BETWEEN 100 AND 130 ORDER BY id LIMIT 10",
          "SELECT * FROM task WHERE lower(city) = 'city7'",
          "SELECT * FROM task WHERE city = 'City7' AND country = 'country0'",
          "SELECT * FROM task WHERE city = 'City7' AND country = 'country4'",
          "SELECT city, country, count(*) FROM task GROUP BY 1, 2",
          "SELECT * FROM task WHERE tags @> '{tag3}'",
          "SELECT count(*) FROM task WHERE state = 'open'",
          "SELECT secret_token, count(*) FROM task GROUP BY 1",
          "SELECT * FROM task a JOIN task b USING (tenant_key) WHERE a.amount < 3",
          "SELECT * FROM recent",
          "SELECT * FROM task t JOIN event e ON e.task = t.id WHERE t.tenant = 3 AND e.year = 2025",
          "DELETE FROM event WHERE kind = 1");

  private static final List<String> NOTICES = new ArrayList<>();
  private static PlanningCopy copy;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("schema.sql"),
            Production.SCHEMA
                + """
                CREATE TABLE event_now PARTITION OF event FOR VALUES IN (2025, 2026);
                CREATE TABLE draft (id int);
                ALTER TABLE tenant ADD plan text;
                ALTER INDEX task_tenant RENAME TO task_by_tenant;
                DO $$ BEGIN INSERT INTO task (id, created) VALUES (99999999, now()); END $$;
                """);
    copy =
        PlanningCopy.start(
            Production.MODEL, SchemaDdl.of(script, NOTICES::add), Map.of(), NOTICES::add);
  }

  @AfterAll
  static void stop() {
    copy.close();
  }

  @Test
  void everyNodeHasProductionsRowsAndCost() throws SQLException {
    assertSamePlans(copy, Production.URL);
  }

  @ParameterizedTest
  @ValueSource(ints = {13, 18})
  @EnabledOnOs(
      value = OS.LINUX,
      architectures = "amd64",
      disabledReason = "No binaries are fetched")
  void otherVersionsPlanAlikeFromTheirCatalogs(int version) throws IOException, SQLException {
    Path jar = Path.of("target/postgres/" + version + ".jar");
    try (ZipFile programs = new ZipFile(jar.toFile());
        EmbeddedPostgres server =
            EmbeddedPostgres.builder()
                .setPgBinaryResolver(
                    (system, machine) ->
                        programs.getInputStream(programs.getEntry("postgres-linux-x86_64.txz")))
                .setServerConfig("random_page_cost", "1.5")
                .setPGStartupWait(Duration.ofMinutes(1))
                .start();
        Connection connection = server.getPostgresDatabase().getConnection()) {
      String url = TestPostgres.onPort(TestPostgres.url("postgres"), server.getPort());
      TestPostgres.execute(url, Production.scripts());
      List<String> notices = new ArrayList<>();
      try (PlanningCopy other =
          PlanningCopy.start(
              Production.model(url),
              List.of(SchemaDdl.of(connection, "test")),
              Map.of(PlanningCopy.POSTGRES_VARIABLE, jar.toString()),
              notices::add)) {
        assertSamePlans(other, url);
      }
      assertThat(notices).isEmpty();
    }
  }

  @Test
  void whatTheModelHasNeverSeenIsNamedWithWhatWasAssumed() {
    assertThat(NOTICES)
        .satisfiesExactly(
            tables -> assertThat(tables).contains("nearly empty").endsWith(": draft, event_now"),
            columns -> assertThat(columns).contains("200 distinct").endsWith(": tenant.plan"));
  }

  @Test
  void statisticsHoldNoPrivateTextButItsFrequencies() throws SQLException {
    assertThat(new String(copy.snapshot().plannerStatistics(), UTF_8))
        .contains("City7")
        .doesNotContain("canary", "28dd2c79");
    String selfJoin = "SELECT FROM task a JOIN task b USING (secret_token)";
    assertThat(copy.plan(selfJoin).root().planned().rows())
        .isCloseTo(real(Production.URL, selfJoin).root().planned().rows(), withinPercentage(1));
  }

  @Test
  void thePresentIsWhenTheStatisticsWereRead() throws SQLException {
    assertThat(copy.plan("SELECT FROM recent").nodes().toString())
        .doesNotContain("now")
        .contains(copy.statistics().server().takenAt().substring(14, 19));
    assertThat(copy.plan("SELECT now FROM (SELECT now(), current_date) x").nodes()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(amount) | amount = 5",
        "(city, id) | city = 'City7' AND id < 9000",
        "((amount % 100)) | amount % 100 = 5",
        "(created) WHERE amount < 50 | amount < 50"
      })
  void newIndexIsAsLargeAndAsUsefulAsItWouldReallyBe(String indexAndCondition) throws SQLException {
    String[] parts = indexAndCondition.split("\\|");
    String ddl = "CREATE INDEX trial ON task " + parts[0];
    String query = "SELECT * FROM task WHERE " + parts[1];
    Plan before = copy.plan(query);
    copy.change(connection -> connection.createStatement().execute(ddl));
    try {
      assertThat(copy.plan(query).nodes()).anyMatch(it -> it.target().index().equals("trial"));
      try (Connection real = DriverManager.getConnection(Production.URL);
          Statement statement = real.createStatement()) {
        real.setAutoCommit(false);
        statement.execute(ddl);
        ResultSet pages = statement.executeQuery("SELECT pg_relation_size('trial') / 8192");
        pages.next();
        assertThat(copy.size(new TableName("public", "trial")).orElseThrow().pages())
            .isCloseTo(pages.getLong(1), withinPercentage(35));
      }
    } finally {
      copy.change(connection -> connection.createStatement().execute("DROP INDEX trial"));
    }
    assertThat(copy.plan(query)).isEqualTo(before);
  }

  @Test
  void figuresSurviveRewritesAndFailures() throws SQLException {
    copy.change(
        connection ->
            connection
                .createStatement()
                .execute(
                    """
                    INSERT INTO task (id) SELECT generate_series(1, 500); DELETE FROM task; COMMIT;
                    ALTER TABLE event ALTER kind TYPE int USING kind + 0; REINDEX TABLE task; ANALYZE"""));
    assertThatThrownBy(
            () -> copy.change(connection -> connection.createStatement().execute("BEGIN; oops")))
        .isInstanceOf(SQLException.class);
    assertSamePlans(copy, Production.URL);
  }

  @Test
  void tableOfAHundredGigabytesTakesNoDisk() throws SQLException, IOException {
    TableName draft = new TableName("public", "draft");
    copy.resize(draft, 1e9, 13_107_200);
    assertThat(copy.plan("SELECT FROM draft").root().planned().rows()).isEqualTo(1e9);
    String data =
        copy.change(connection -> new CopyQueries(connection).value("SHOW data_directory"));
    assertThat(Commands.run(List.of("du", "-sm", data + "/../..")).split("\\s")[0])
        .asInt()
        .isLessThan(200);
    assertThat(
            copy.<String>change(
                connection -> new CopyQueries(connection).value("SELECT count(*) FROM draft")))
        .isEqualTo("0");
  }

  @Test
  void secondStatementIsNeverRun() {
    assertThatThrownBy(() -> copy.plan("SELECT 1; DROP TABLE draft"))
        .hasMessageContaining("isn't one statement");
  }

  @Test
  void roleThatCanOnlyReadGetsStatisticsOfPartitionsToo() throws SQLException {
    TestPostgres.execute(
        Production.URL,
        "CREATE ROLE copy_reader LOGIN; GRANT SELECT ON event, task TO copy_reader");
    Survey survey = Library.survey(Production.URL.replace("=postgres", "=copy_reader"), List.of());
    assertThat(survey.notices()).anyMatch(it -> it.contains("extended statistics"));
    assertThat(
            PlannerStatistics.of(survey.stored(), "").tables().stream()
                .filter(table -> table.name().equals("event_2024"))
                .flatMap(table -> table.columns().stream())
                .filter(column -> column.name().equals("year")))
        .singleElement()
        .satisfies(year -> assertThat(year.values().texts()).containsExactly("2024"));
  }

  private static void assertSamePlans(PlanningCopy copy, String url) throws SQLException {
    for (String query : QUERIES) {
      List<PlanNode> real = real(url, query).nodes();
      List<PlanNode> planned = copy.plan(query).nodes();
      assertThat(planned.stream().map(PlanNode::type))
          .as(query)
          .containsExactlyElementsOf(real.stream().map(PlanNode::type).toList());
      for (int i = 0; i < real.size(); i++) {
        PlanNode.Planned expected = real.get(i).planned();
        assertThat(planned.get(i).planned().rows())
            .as(query)
            .isCloseTo(expected.rows(), withinPercentage(2));
        assertThat(planned.get(i).planned().totalCost())
            .as(query)
            .isCloseTo(expected.totalCost(), withinPercentage(1));
      }
    }
  }

  private static Plan real(String url, String query) {
    return PlanParser.parse(TestPostgres.value(url, "EXPLAIN (FORMAT JSON) " + query));
  }
}
