package dev.plancast.internal.observe.monitor;

import dev.plancast.Verdict;
import dev.plancast.internal.html.Html;
import dev.plancast.internal.observe.PlanLines;
import dev.plancast.internal.observe.monitor.StatementTotals.Repeats;
import dev.plancast.internal.observe.monitor.StatementTotals.Surprise;
import dev.plancast.internal.option.Limit;
import dev.plancast.internal.option.Option;
import dev.plancast.internal.option.StatementRule;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the statement table as one HTML page that has no script and loads nothing. */
final class MonitorPage {
  private static final int COSTLIEST_ROWS = 25;
  private static final int OTHER_ROWS = 10;
  private static final Html NOTHING = Html.of("");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss 'UTC'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private final MonitorReport report;
  private final double totalMillis;

  private MonitorPage(MonitorReport report) {
    this.report = report;
    this.totalMillis = report.millis();
  }

  static String render(MonitorReport report) {
    return new MonitorPage(report).page().markup();
  }

  private Html page() {
    return Html.of(
        resource("monitor.html"),
        new Html(resource("monitor.css")),
        TIME.format(report.since()),
        TIME.format(report.until()),
        report.calls(),
        report.statements().size(),
        time(totalMillis),
        report.callsWith(Verdict.REJECTED),
        report.callsWith(Verdict.UNESTIMATED),
        costliest(),
        PageAdvice.limit(report),
        limits(Limit.REJECT_MILLIS),
        limits(Limit.REJECT_ROWS),
        refusals(),
        surprises(),
        RepeatCounter.N_PLUS_ONE,
        repeats(),
        list(report.notes().stream()),
        report.jvms().size() == 1 ? "one JVM" : report.jvms().size() + " JVMs",
        report.problems().isEmpty()
            ? NOTHING
            : Html.of(
                "<div class=\"advice degraded\"><b>The guard is degraded.</b>%s</div>",
                list(report.problems().stream())),
        PageAdvice.callers(report));
  }

  private Html costliest() {
    return table(
        "Total|Calls|Mean|Estimated|Longest|Rows|Estimated",
        report.statements().stream().limit(COSTLIEST_ROWS),
        row ->
            Html.of(
                "<td class=\"share\" style=\"--share:%.1f%%\">%s<td>%,d%s%s",
                percentOfTime(row.millis()),
                time(row.millis()),
                row.calls(),
                row.runs() == 0 ? Html.of("<td colspan=\"5\">never ran") : means(row),
                statement(row, NOTHING)),
        "No statement has run yet.");
  }

  private static Html means(StatementTotals row) {
    long estimated = row.estimatedRuns();
    return Html.of(
        "<td>%s<td class=\"estimate\">%s<td>%s<td>%,.0f<td class=\"estimate\">%s",
        time(row.perRun(row.millis())),
        estimated == 0 ? "none" : time(row.estimatedMillis() / estimated),
        time(row.maxMillis()),
        row.perRun((double) row.rows()),
        estimated == 0 ? Html.of("none") : Html.of("%,.0f", row.estimatedRows() / estimated));
  }

  private Stream<LimitTotals> limitsOf(Limit kind) {
    return report.limits().stream().filter(limit -> limit.option().equals(kind.key()));
  }

  private Html limits(Limit kind) {
    return Html.of(
        "<table><thead><tr><th>%s<th>Refused rightly<th>Refused wrongly<th>Unverified<th>Missed"
            + "<th>Share of time<th class=\"text\">Statements<tbody>%s</table>",
        kind.key().substring(Option.PREFIX.length()), Html.join(limitsOf(kind).map(this::limit)));
  }

  private Html limit(LimitTotals limit) {
    return Html.of(
        "<tr><th>%,d%s%s%s%s<td>%.0f%%<td class=\"text\">%s",
        limit.limit(),
        count(limit.refusedRightly(), "right"),
        count(limit.refusedWrongly(), "wrong"),
        count(limit.refusedUnverified(), ""),
        count(limit.missed(), "missed"),
        percentOfTime(limit.refusedMillis()),
        statementsAt(limit));
  }

  /** Lists those that the limit would have refused wrongly first, since they decide the choice. */
  private Html statementsAt(LimitTotals limit) {
    List<Map.Entry<StatementTotals, LimitTotals>> affected =
        report.statements().stream()
            .flatMap(
                row ->
                    row.limits().stream()
                        .filter(limit::isForSameLimit)
                        .map(own -> Map.entry(row, own)))
            .sorted(Comparator.comparingLong(entry -> -entry.getValue().refusedWrongly()))
            .toList();
    if (affected.isEmpty()) {
      return NOTHING;
    }
    Stream<Html> items =
        affected.stream()
            .limit(COSTLIEST_ROWS)
            .map(
                entry ->
                    Html.of(
                        "<li>%s, of %,d calls. The longest took %s.<br><code>%s</code>%s",
                        outcomes(entry.getValue()),
                        entry.getKey().calls(),
                        time(entry.getKey().maxMillis()),
                        ShortSql.of(entry.getKey().sql()),
                        note(
                            entry.getKey().fingerprint()
                                + " "
                                + String.join(", ", entry.getKey().callers()))));
    return Html.of(
        "<details><summary>%,d %s</summary><ul>%s</ul></details>",
        affected.size(), affected.size() == 1 ? "statement" : "statements", Html.join(items));
  }

  private static String outcomes(LimitTotals limit) {
    return Stream.of(
            limit.refusedRightly() + " refused rightly",
            limit.refusedWrongly() + " refused wrongly",
            limit.refusedUnverified() + " unverified",
            limit.missed() + " missed")
        .filter(text -> !text.startsWith("0 "))
        .collect(Collectors.joining(", "));
  }

  private Html refusals() {
    return table(
        "Refused|In a dry run|Calls",
        worst(StatementTotals::refusals, 0),
        row ->
            Html.of(
                "%s%s<td>%,d%s",
                count(row.callsWith(Verdict.REJECTED), ""),
                count(row.callsWith(Verdict.WOULD_REJECT), ""),
                row.calls(),
                statement(row, refusal(row))),
        "Nothing has been refused.");
  }

  private static Html refusal(StatementTotals row) {
    if (row.fingerprint().isEmpty()) {
      return NOTHING;
    }
    return Html.of(
        "%s%s<p class=\"note\">To let it run, add to the options file: <code class=\"paste\">%s</code>",
        note(row.refusalReason()),
        row.refusalPlan().isEmpty()
            ? NOTHING
            : Html.of(
                "<pre class=\"plan\">%s</pre>",
                Html.join(row.refusalPlan().lines().map(MonitorPage::planLine))),
        StatementRule.line(row.fingerprint(), "allow"));
  }

  private static Html planLine(String line) {
    return Html.of(line.endsWith(PlanLines.COSTLIEST) ? "<b>%s</b>" : "%s", line);
  }

  private Html surprises() {
    return table(
        "Real|Estimated|Calls",
        worst(row -> row.worstSurprise().factor(), Surprise.NONE.factor()),
        row ->
            Html.of(
                "<td>%s<td class=\"estimate\">%s<td>%,d%s",
                time(row.worstSurprise().millis()),
                time(row.worstSurprise().estimatedMillis()),
                row.calls(),
                statement(row, NOTHING)),
        "No run was far from its estimate.");
  }

  private Html repeats() {
    return table(
        "Most in a loan|Loans|Calls|Time",
        worst(row -> row.perRun(row.millis()) * row.repeats().calls(), 0),
        row -> {
          Repeats repeats = row.repeats();
          String after = ShortSql.of(repeats.after());
          return Html.of(
              "<td>%,d<td>%,d<td>%,d<td>%s%s",
              repeats.most(),
              repeats.loans(),
              repeats.calls(),
              time(row.perRun(row.millis()) * repeats.calls()),
              statement(
                  row,
                  repeats.caller(),
                  after.isEmpty()
                      ? NOTHING
                      : Html.of("<p class=\"note line\">after <code>%s</code>", after)));
        },
        "No statement has been repeated that often.");
  }

  /** Returns the few statements with the highest figure, of those where it is above a floor. */
  private Stream<StatementTotals> worst(ToDoubleFunction<StatementTotals> figure, double floor) {
    return report.statements().stream()
        .filter(row -> figure.applyAsDouble(row) > floor)
        .sorted(Comparator.comparingDouble(figure).reversed())
        .limit(OTHER_ROWS);
  }

  /** Makes a table whose last column is the statement. The headings are separated by bars. */
  private static Html table(
      String headings,
      Stream<StatementTotals> statements,
      Function<StatementTotals, Html> cells,
      String ifEmpty) {
    List<Html> rows = statements.map(row -> Html.of("<tr>%s", cells.apply(row))).toList();
    return rows.isEmpty()
        ? none(ifEmpty)
        : Html.of(
            "<table><thead><tr>%s<th class=\"text\">Statement<tbody>%s</table>",
            Html.join(Pattern.compile("\\|").splitAsStream(headings).map(MonitorPage::heading)),
            Html.join(rows.stream()));
  }

  private static Html heading(String text) {
    return Html.of("<th>%s", text);
  }

  private static Html statement(StatementTotals row, Html remark) {
    return statement(row, row.callers().isEmpty() ? "" : row.callers().get(0), remark);
  }

  private static Html statement(StatementTotals row, String caller, Html remark) {
    List<String> facts = new ArrayList<>();
    facts.add(row.database().isEmpty() ? "Statements that left the table" : row.database());
    if (!row.fingerprint().isEmpty()) {
      facts.add("To refuse it: " + StatementRule.line(row.fingerprint(), "refuse"));
      facts.add(
          "For a limit of its own: "
              + StatementRule.line(row.fingerprint(), Limit.REJECT_MILLIS, 30_000));
    }
    row.verdicts().forEach((verdict, calls) -> facts.add(calls + " " + words(verdict)));
    if (row.failures() > 0) {
      facts.add(row.failures() + " failed");
    }
    row.tags().forEach((tag, values) -> facts.add(tag + "=" + String.join(", ", values)));
    row.callers().forEach(line -> facts.add("at " + line));
    return Html.of(
        "<td class=\"text\"><details><summary><code>%s</code></summary><pre>%s</pre>%s</details>%s%s",
        ShortSql.of(row.sql()),
        row.sql(),
        list(facts.stream()),
        Html.of(
            "<p class=\"note line\"><code>%s</code>%s %s",
            row.fingerprint(), caller.isEmpty() ? "" : " at " + shortened(caller), row.origin()),
        remark);
  }

  /** Leaves the package out of a frame such as {@code com.shop.Orders.list(Orders.java:41)}. */
  private static String shortened(String caller) {
    return caller.replaceFirst("^[^(]*\\.(?=[^.(]+\\.[^.(]+\\()", "");
  }

  private static String words(Verdict verdict) {
    return switch (verdict) {
      case ALLOWED -> "allowed";
      case WARNED -> "warned";
      case UNESTIMATED -> "not estimated";
      case WOULD_REJECT -> "refused in a dry run";
      case REJECTED -> "refused";
    };
  }

  private double percentOfTime(double millis) {
    return totalMillis == 0 ? 0 : 100 * millis / totalMillis;
  }

  private static String time(double millis) {
    return millis >= 10_000
        ? String.format(Locale.ROOT, "%,.0f s", millis / 1_000)
        : String.format(Locale.ROOT, millis >= 10 ? "%,.0f ms" : "%.2f ms", millis);
  }

  private static Html count(long count, String style) {
    return Html.of("<td class=\"%s\">%,d", count == 0 ? "zero" : style, count);
  }

  private static Html list(Stream<String> items) {
    return Html.of("<ul>%s</ul>", Html.join(items.map(item -> Html.of("<li>%s", item))));
  }

  private static Html note(String text) {
    return text.isEmpty() ? NOTHING : Html.of("<p class=\"note\">%s", text);
  }

  private static Html none(String text) {
    return Html.of("<p>%s", text);
  }

  private static String resource(String name) {
    try (InputStream in =
        Objects.requireNonNull(MonitorPage.class.getResourceAsStream("/dev/plancast/" + name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
