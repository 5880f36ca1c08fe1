package dev.plancast.internal.observe.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.plancast.Verdict;
import dev.plancast.internal.observe.MeasuredOutcome;
import java.time.Instant;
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
        "a IN (?, b) AND min(?) IN (SELECT ?) | a IN (?, b) AND min(?) IN (SELECT ?)"
      })
  void listsOfAnyLengthHaveOneText(String masked, String text) {
    assertThat(StatementText.of(masked)).isEqualTo(text);
  }

  @Test
  void hugeTextsAreCutAndStayApart() {
    String columns = "a, ".repeat(100_000);

    assertThat(StatementText.of("IN (" + "?, ".repeat(100_000) + "?)")).isEqualTo("IN (...)");
    assertThat(StatementText.of("VALUES " + "(?), ".repeat(100_000) + "(?)")).hasSizeLessThan(20);
    assertThat(StatementText.of(columns + "b" + columns))
        .hasSizeLessThan(4_100)
        .isNotEqualTo(StatementText.of(columns + "c" + columns));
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
    statement.addRun(null, new MeasuredOutcome(millis, 1, true, Optional.empty(), true, 1));
  }
}
