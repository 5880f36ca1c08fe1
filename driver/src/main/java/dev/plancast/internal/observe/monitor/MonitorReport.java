package dev.plancast.internal.observe.monitor;

import dev.plancast.Drift;
import dev.plancast.Verdict;
import dev.plancast.internal.jvm.MessageText;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * The statement table as it stood at one moment. Immutable.
 *
 * @param statements those with the most real time first
 */
public record MonitorReport(
    Instant since, Instant until, List<StatementTotals> statements, List<Drift> drift) {
  private static final int STATEMENTS_IN_SUMMARY = 10;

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
