package dev.plancast.internal.observe.monitor;

import dev.plancast.Verdict;
import dev.plancast.internal.jvm.MessageText;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The statement table as it stood at one moment. Immutable.
 *
 * @param jvms an id for each JVM whose table it holds
 * @param statements those with the most real time first
 * @param notes the models' ages, and drift
 * @param problems why the guard is degraded
 */
public record MonitorReport(
    List<String> jvms,
    Instant since,
    Instant until,
    List<StatementTotals> statements,
    List<String> notes,
    List<String> problems) {
  private static final int STATEMENTS_IN_SUMMARY = 10;

  /** Adds up the tables of several JVMs. Of two from one JVM, it takes the later. */
  public static MonitorReport merge(List<MonitorReport> reports) {
    Map<List<String>, MonitorReport> latest = new LinkedHashMap<>();
    reports.forEach(
        report -> latest.merge(report.jvms, report, (a, b) -> a.until.isAfter(b.until) ? a : b));
    Collection<MonitorReport> all = latest.values();
    Map<List<String>, StatementTotals> rows = new LinkedHashMap<>();
    all.stream()
        .flatMap(report -> report.statements.stream())
        .forEach(
            row ->
                rows.merge(List.of(row.database(), row.fingerprint()), row, StatementTotals::plus));
    return new MonitorReport(
        union(all, MonitorReport::jvms),
        Collections.min(all.stream().map(MonitorReport::since).toList()),
        Collections.max(all.stream().map(MonitorReport::until).toList()),
        rows.values().stream()
            .sorted(Comparator.comparingDouble(StatementTotals::millis).reversed())
            .toList(),
        union(all, MonitorReport::notes),
        union(all, MonitorReport::problems));
  }

  private static List<String> union(
      Collection<MonitorReport> reports, Function<MonitorReport, List<String>> part) {
    return reports.stream().map(part).flatMap(List::stream).distinct().toList();
  }

  /** Returns an HTML page that has no script and loads nothing. */
  public String page() {
    return MonitorPage.render(this);
  }

  /** Returns what each candidate limit would have done to all of the statements. */
  public List<LimitTotals> limits() {
    return CandidateLimit.ALL.stream()
        .map(CandidateLimit::none)
        .map(
            none ->
                statements.stream()
                    .flatMap(statement -> statement.limits().stream())
                    .filter(none::isForSameLimit)
                    .reduce(none, LimitTotals::plus))
        .toList();
  }

  long calls() {
    return statements.stream().mapToLong(StatementTotals::calls).sum();
  }

  long runs() {
    return statements.stream().mapToLong(StatementTotals::runs).sum();
  }

  long callsWith(Verdict verdict) {
    return statements.stream().mapToLong(statement -> statement.callsWith(verdict)).sum();
  }

  double millis() {
    return statements.stream().mapToDouble(StatementTotals::millis).sum();
  }

  /** Returns the totals, and a line for each of the costliest statements. */
  public String summary() {
    String totals =
        String.format(
            Locale.ROOT,
            "Since %s, %,d calls of %,d statements took %s, and %,d were refused.",
            since.truncatedTo(ChronoUnit.SECONDS),
            calls(),
            statements.size(),
            MessageText.millis(millis()),
            callsWith(Verdict.REJECTED));
    return statements.stream()
        .limit(STATEMENTS_IN_SUMMARY)
        .map(statement -> "\n  " + statement)
        .collect(Collectors.joining("", totals, ""));
  }
}
