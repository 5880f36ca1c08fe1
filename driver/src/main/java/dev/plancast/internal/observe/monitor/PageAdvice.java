package dev.plancast.internal.observe.monitor;

import dev.plancast.internal.html.Html;
import dev.plancast.internal.option.Limit;
import dev.plancast.internal.option.Option;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** What the page advises, from as much evidence as the table has. */
final class PageAdvice {

  /** With no wrong refusal in so many runs, the true share is likely to be under 3%. */
  static final int FEWEST_RUNS = 100;

  /**
   * An application's own lines each send a statement or two, and a framework's line sends them all.
   */
  private static final int STATEMENTS_OF_A_FRAMEWORKS_LINE = 5;

  private PageAdvice() {}

  /**
   * Names a limit only if the table has seen both what it would let run and what it would refuse.
   */
  static Html limit(MonitorReport report) {
    Html evidence =
        Html.of(
            "%,d runs of %,d statements over %s",
            report.runs(), report.statements().size(), span(report));
    if (report.runs() < FEWEST_RUNS) {
      return advice(
          Html.of(
              "It is too early to name a limit: there have been %s, and it takes %d runs.",
              evidence, FEWEST_RUNS));
    }
    List<LimitTotals> limits =
        report.limits().stream()
            .filter(limit -> limit.option().equals(Limit.REJECT_MILLIS.key()))
            .toList();
    Optional<LimitTotals> lowest =
        limits.stream()
            .filter(limit -> limit.refusedWrongly() == 0 && limit.refusedRightly() > 0)
            .findFirst();
    if (lowest.isPresent()) {
      LimitTotals limit = lowest.get();
      return advice(
          Html.of(
              "The lowest limit that would have refused nothing wrongly is <code>%s=%d</code>. Set it with <code>plancast.trial=true</code>,"
                  + " which also stops what the estimate misses. This rests on %s, of which %,d reached the limit.",
              limit.option(), limit.limit(), evidence, limit.refusedRightly() + limit.missed()));
    }
    long slow = limits.get(0).refusedRightly() + limits.get(0).missed();
    return advice(
        slow == 0
            ? Html.of(
                "Nothing shows where a limit belongs: none of %s reached %d ms.",
                evidence, CandidateLimit.LOWEST_MILLIS)
            : Html.of(
                "The estimates support no limit: %,d of %s reached %d ms, but each limit would have refused none rightly, or some wrongly."
                    + " Train a model, or choose by the real times and set <code>plancast.trial=true</code>.",
                slow, evidence, CandidateLimit.LOWEST_MILLIS));
  }

  /**
   * Points to {@code plancast.callerPackages} if the calling lines tell the statements apart too
   * little.
   */
  static Html callers(MonitorReport report) {
    long lines =
        report.statements().stream().flatMap(row -> row.callers().stream()).distinct().count();
    if (report.statements().size() < STATEMENTS_OF_A_FRAMEWORKS_LINE * Math.max(1, lines)) {
      return Html.of("");
    }
    return advice(
        Html.of(
            "%s Name the packages of your own code, and no others, in <code>%s</code>.",
            lines == 0
                ? "No calling line of yours was found."
                : "The calling lines are so few that they seem to be a framework's.",
            Option.CALLER_PACKAGES.key()));
  }

  private static Html advice(Html text) {
    return Html.of("<p class=\"advice\">%s", text);
  }

  private static String span(MonitorReport report) {
    Duration span = Duration.between(report.since(), report.until());
    return span.toHours() >= 2
        ? span.toHours() + " hours"
        : span.toMinutes() >= 2 ? span.toMinutes() + " minutes" : span.toSeconds() + " s";
  }
}
