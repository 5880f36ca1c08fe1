package dev.plancast.training.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.plancast.training.check.CheckFinding.Rule;
import dev.plancast.training.check.ProductionEstimates.Estimates;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.copy.Production;
import dev.plancast.training.schema.SchemaDdl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs({OS.LINUX, OS.MAC})
class CheckerTest {
  private static final String BY_TENANT = "SELECT * FROM task WHERE tenant = 1";
  private static final String SELF_JOIN = "SELECT * FROM task a JOIN task b USING (tenant)";
  private static PlanningCopy copy;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws SQLException {
    try (Connection test = DriverManager.getConnection(Production.URL)) {
      copy =
          PlanningCopy.start(
              Production.MODEL, List.of(SchemaDdl.of(test, "test")), Map.of(), it -> {});
    }
  }

  @AfterAll
  static void stop() {
    copy.close();
  }

  /** The largest tenant has 16,856 tasks, and the others 56. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        BY_TENANT,
        "SELECT * FROM task WHERE 1 = tenant",
        "SELECT * FROM task WHERE tenant = ?",
        "SELECT * FROM task WHERE tenant IN (1, 2) AND ($1 IS NULL OR id IS NOT NULL)",
        "SELECT * FROM task WHERE tenant = ANY ('{1,2}')",
        "SELECT * FROM task WHERE tenant_key = '00000000-0000-0000-0000-000000000001'::uuid",
        "SELECT * FROM task WHERE tenant_key = $1 AND state = 'closed'",
        "SELECT * FROM (SELECT tenant AS owner FROM task) x WHERE owner = 1",
        "SELECT * FROM tenant JOIN task ON task.tenant = tenant.id WHERE tenant.id = 1",
        "SELECT * FROM tenant JOIN task ON task.tenant = tenant.id WHERE tenant.key = $1",
        "SELECT * FROM task WHERE tenant = 1 AND EXISTS (SELECT FROM tenant WHERE id = 5)",
        "UPDATE task SET city = $1, created = $2 WHERE tenant = 1"
      })
  void typicalTenantIsSmallAndTheCostliestIsTheLargest(String sql) throws SQLException {
    Estimates estimates = estimates(sql, null);
    assertThat(estimates.varied()).isTrue();
    assertThat(estimates.typical().rows()).isBetween(10.0, 400.0);
    assertThat(estimates.mostRows()).isBetween(8_000.0, 25_000.0);
    assertThat(estimates.costliest().millis()).isGreaterThan(2 * estimates.typical().millis());
    assertThat(estimates.costliestKind()).containsPattern("task\\.tenant|most rows of task");
  }

  @Test
  void stateInTheProgramAndALimitStayAsTheyAre() throws SQLException {
    assertThat(estimates("SELECT * FROM task WHERE state = 'open'", null).costliestSql())
        .endsWith("'open'");
    assertThat(estimates("SELECT * FROM task WHERE state = ?", null).mostRows())
        .isGreaterThan(27_000);
    assertThat(estimates(BY_TENANT + " LIMIT 7", null).mostRows()).isEqualTo(7);
  }

  /** There are 144 tasks a day. */
  @ParameterizedTest
  @CsvSource({
    "2031-05-09T10:00:03Z, created > '2031-05-02 10:00:01.5+00', 1008",
    "2019-02-09T23:59:00+09:00, created > '2019-02-02T23:59:00', 1008",
    ", created >= '2001-01-01' AND created < '2001-01-11', 1440",
    ", created > $1, 28000",
    ", id > 5, 28000"
  })
  void rangeKeepsItsLengthOrElseIsTriedAtItsWidest(OffsetDateTime at, String range, double rows)
      throws SQLException {
    assertThat(estimates("SELECT * FROM task WHERE " + range, at).mostRows())
        .isBetween(0.9 * rows, 1.1 * rows);
  }

  @Test
  void testsValuesMakeNoDifference() throws IOException {
    List<CheckedStatement> checked =
        check(BY_TENANT + "; SELECT * FROM task WHERE tenant = 77", 1e9, CheckBaseline.NONE);
    assertThat(checked.get(0).cost()).isPresent().isEqualTo(checked.get(1).cost());
  }

  @Test
  void baselineAcceptsWhatItListsAndFailsWhatGetsTwiceAsSlow() throws IOException {
    assertThat(rules(check(SELF_JOIN, 20, CheckBaseline.NONE))).containsExactly(Rule.TOO_SLOW);
    String text =
        CheckBaseline.of(check(SELF_JOIN + ";" + BY_TENANT, 20, CheckBaseline.NONE)).text();
    assertThat(text.lines().skip(2))
        .satisfiesExactly(
            first -> assertThat(first).endsWith("1  SELECT * FROM task WHERE tenant = ?"),
            second -> assertThat(second).endsWith(SELF_JOIN));
    assertThat(rules(check(SELF_JOIN, 20, baseline(text.replace("\n", "\r\n"))))).isEmpty();

    List<CheckedStatement> slower =
        check(SELF_JOIN, 1e12, baseline("# plancast baseline 1\n2 3 1 " + SELF_JOIN));
    assertThat(rules(slower)).containsExactly(Rule.REGRESSION);
    assertThat(new CheckReport(slower).findings()).contains("up from 3.00 ms", "The cause is");
    assertThatThrownBy(() -> baseline("# plancast baseline 1\n<<<<<<< HEAD"))
        .hasMessageContaining("line 2");
    assertThatThrownBy(() -> baseline("SELECT 1")).hasMessageContaining("isn't a baseline");
  }

  @ParameterizedTest
  @CsvSource({
    "SELECT * FROM task WHERE id = 1, 3, 3, 200",
    "SELECT * FROM task WHERE id = 1, 3, 6, 400",
    "SELECT * FROM task WHERE id = 1, 5, 3, 200",
    "SELECT * FROM task WHERE id = 1, 3, 4, 1",
    "SELECT * FROM event WHERE task = 1, 5, 3, 1",
    "DELETE FROM task WHERE id = 1, 5, 3, 1"
  })
  void loopIsScaledOnlyIfItFollowsTheRows(String sql, int rows, int runs, double inProduction)
      throws IOException {
    String recording =
        """
        {"plancastRecord":2}
        {"shape":"a","query":"SELECT id FROM tenant"}
        {"shape":"b","query":"%s"}
        {"shape":"loop b","repeated":"b","after":"a","runs":3,"rows":%d,"caller":"x.Y.z(Y.java:7)"}
        {"shape":"loop b","repeated":"b","after":"a","runs":%d,"rows":%2$d,"caller":"x.Y.z(Y.java:7)"}
        {"shape":"cut sh"""
            .formatted(sql, rows, runs);
    CheckedStatement repeated = check(recording, 1e9, CheckBaseline.NONE).get(1);
    assertThat(repeated.cost().orElseThrow().runs()).isEqualTo(inProduction);
    assertThat(repeated.failed()).isEqualTo(inProduction > 100);
  }

  @Test
  void reportsHaveEveryInputInOrderAndKeepTextAsText() throws IOException {
    CheckReport report =
        new CheckReport(
            check(
                "BEGIN; SELECT \"<b>`x\n# y\" FROM task; SELECT * FROM gone_ignored; CALL p();"
                    + "SELECT * FROM task WHERE secret_token = 'hunter2'",
                0,
                CheckBaseline.NONE));
    List<String> lines = report.jsonLines().lines().toList();
    assertThat(lines).hasSize(5);
    assertThat(JSON.std.mapFrom(lines.get(0)))
        .containsEntry("input", "BEGIN")
        .containsEntry("failed", false);
    assertThat(JSON.std.mapFrom(lines.get(1))).containsKey("error").containsEntry("failed", true);
    assertThat(JSON.std.mapFrom(lines.get(2))).containsKey("skipped");
    assertThat(JSON.std.mapFrom(lines.get(4)))
        .containsKeys("millis", "millisWorst")
        .containsEntry("failed", true);
    assertThat(report.markdown().lines().filter(line -> !line.startsWith("    ")))
        .noneMatch(line -> line.contains("<b>") || line.startsWith("# y"));
    String sarif = new SarifReport(folder).text(report);
    assertThat(JSON.std.mapFrom(sarif)).containsEntry("version", "2.1.0");
    assertThat(sarif).contains("\"uri\":\"workload\"", "not-planned", "too-slow");
    assertThat(report.table() + report.markdown() + sarif).doesNotContain("hunter2", "canary");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "select a /* c */ from t where x in (1, 2,3) and y = 'it''s' order by 1|select a from t where x in (?) and y = ? order by 1",
        "select t1_0.id,t1_0.name,t1_0.created,t1_0.updated from t t1_0 limit $1|select ... from t t1_0 limit ?",
        "insert into t values (1, 'a'), (2, 'b')|insert into t values (?)"
      })
  void nameOutlivesValuesListsAndNewFields(String sql, String name) {
    assertThat(StatementName.of(sql)).isEqualTo(name);
  }

  private static Estimates estimates(String sql, OffsetDateTime at) throws SQLException {
    return new ProductionEstimates(copy).of(new WorkloadStatement(sql, "", "", at));
  }

  private List<CheckedStatement> check(String workload, double maxMillis, CheckBaseline baseline)
      throws IOException {
    CheckInput input = new CheckInput();
    input.read(Files.writeString(folder.resolve("workload"), workload), notice -> {});
    return new Checker(copy)
        .check(
            input,
            new CheckLimits(maxMillis, 100, baseline, List.of(Pattern.compile("_ignored"))),
            notice -> {});
  }

  private CheckBaseline baseline(String text) throws IOException {
    return CheckBaseline.read(Files.writeString(folder.resolve("baseline"), text), notice -> {});
  }

  private static List<Rule> rules(List<CheckedStatement> checked) {
    return checked.stream().flatMap(it -> it.findings().stream()).map(CheckFinding::rule).toList();
  }
}
