package dev.plancast.internal.observe.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.plancast.Verdict;
import dev.plancast.internal.guard.SqlFingerprint;
import dev.plancast.internal.observe.MeasuredOutcome;
import dev.plancast.internal.session.LockWait;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MonitorTest {
  @Test
  void aFloodOfNewTextsEvictsNoCostlyStatementAndLosesNoCall() {
    Monitor monitor = new Monitor(50);
    run(monitor, "SELECT costly", 5_000);

    for (int i = 0; i < 1_000; i++) {
      run(monitor, "SELECT column" + i, 1);
    }

    MonitorReport report = monitor.report();
    assertThat(report.statements()).hasSizeLessThanOrEqualTo(51);
    assertThat(report.statements())
        .map(StatementTotals::sql)
        .startsWith("SELECT costly", Monitor.OTHER_STATEMENTS);
    assertThat(report.calls()).isEqualTo(1_001);
    assertThat(report.millis()).isEqualTo(6_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a in (?,?,?) and b IN(?) | a in (...) and b IN(...)",
        "a = ANY(ARRAY[?::int, -?::int]) | a = ANY(ARRAY[...])",
        "VALUES (?, now()), (?, now()) RETURNING id | VALUES (?, now()), ... RETURNING id",
        "(a, b) IN ((?, ?), (?, ?)) | (a, b) IN ((?, ?), ...)",
        "a IN (?, b) AND min(?) IN (SELECT ?) | a IN (?, b) AND min(?) IN (SELECT ?)"
      })
  void listsOfAnyLengthHaveOneText(String masked, String text) {
    assertThat(SqlFingerprint.of(masked).text()).isEqualTo(text);
  }

  @Test
  void hugeTextsAreCutAndStayApart() {
    String columns = "a, ".repeat(100_000);

    assertThat(SqlFingerprint.of("IN (" + "?, ".repeat(100_000) + "?)").text())
        .isEqualTo("IN (...)");
    assertThat(SqlFingerprint.of("VALUES " + "(?), ".repeat(100_000) + "(?)").text())
        .hasSizeLessThan(20);
    SqlFingerprint huge = SqlFingerprint.of(columns + "b" + columns);
    assertThat(huge.text()).hasSizeLessThan(4_100);
    assertThat(huge.id()).isNotEqualTo(SqlFingerprint.of(columns + "c" + columns).id());
  }

  @Test
  void statementsThatShareALongSelectListAndLongJoinsShowWhereTheyDiffer() {
    String shared =
        "select "
            + "extract(year from o.at) as c, ".repeat(40)
            + "o.id from orders o"
            + " join item i on i.id=o.item".repeat(40);

    assertThat(ShortSql.of(shared + " where o.state=?"))
        .startsWith("select ... from orders o join")
        .endsWith(" where o.state=?")
        .hasSizeLessThan(200);
  }

  @Test
  void thePageNamesALimitOnlyOnEvidenceAndSaysHowMuch() {
    Monitor monitor = new Monitor(50);
    run(monitor, "SELECT 1", 1);
    assertThat(monitor.report().page())
        .contains("too early to name a limit")
        .doesNotContain("rejectMillis=100<");
    for (int i = 0; i < PageAdvice.FEWEST_RUNS; i++) {
      run(monitor, "SELECT 1", 1);
    }
    assertThat(monitor.report().page())
        .contains("none of 101 runs of 1 statements")
        .doesNotContain("rejectMillis=100<");

    monitor
        .find("shop", "SELECT 1")
        .tryLimits(new CandidateLimit.Comparison(150, 1, 60, 1, true, true));
    monitor
        .find("shop", "SELECT 1")
        .tryLimits(new CandidateLimit.Comparison(900, 1, 700, 1, true, true));
    assertThat(monitor.report().page())
        .contains(
            "<code>plancast.rejectMillis=200</code>", "rests on 101 runs", "of which 1 reached");
  }

  @Test
  void thePageHintsAtCallerPackagesWhenOneLineSendsEveryStatement() {
    Monitor monitor = new Monitor(50);
    for (int i = 0; i < 6; i++) {
      run(monitor, "SELECT c" + i, 1);
      monitor.find("shop", "SELECT c" + i).addCaller("org.orm.Session.load(Session.java:1)");
    }
    assertThat(monitor.report().page()).contains("plancast.callerPackages");

    monitor.find("shop", "SELECT c1").addCaller("com.shop.Orders.list(Orders.java:1)");
    assertThat(monitor.report().page()).doesNotContain("plancast.callerPackages");
  }

  @Test
  void exportsOfSeveralJvmsAddUpAndOneThatIsGivenTwiceCountsOnce() {
    Monitor first = new Monitor(50);
    Monitor second = new Monitor(50);
    run(first, "SELECT a", 10);
    run(second, "SELECT a", 30);
    run(second, "SELECT \"<b>\n\"", 5);
    second
        .find("shop", "SELECT a")
        .tryLimits(new CandidateLimit.Comparison(900, 1, 700, 1, true, true));
    MonitorReport report = second.report();
    assertThat(TableExport.read(TableExport.write(report))).isEqualTo(report);

    MonitorReport merged = MonitorReport.merge(List.of(first.report(), report, first.report()));

    assertThat(merged.statements())
        .map(StatementTotals::calls, StatementTotals::millis, StatementTotals::maxMillis)
        .containsExactly(tuple(2L, 40.0, 30.0), tuple(1L, 5.0, 5.0));
    assertThat(merged.limits()).isEqualTo(report.limits());
    assertThat(merged.page()).contains("In 2 JVMs");
  }

  @Test
  void aModelIsAsOldAsItsSamples() {
    ModelAge age = new ModelAge("shop", Optional.of(Instant.parse("2026-03-01T10:00:00Z")));

    assertThat(age.describe(Instant.parse("2026-04-10T12:00:00Z")))
        .contains("40 days old", "2026-03-01");
  }

  private static void run(Monitor monitor, String sql, double millis) {
    TrackedStatement statement = monitor.find("shop", sql);
    statement.addCall(Verdict.ALLOWED, Map.of());
    statement.addRun(
        null,
        new MeasuredOutcome(millis, 1, true, Optional.empty(), true, 1, LockWait.UNKNOWN, false));
  }
}
