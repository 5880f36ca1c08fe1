package dev.plancast.training.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.plancast.internal.html.Html;
import dev.plancast.training.evaluate.Evaluation;
import dev.plancast.training.evaluate.Evaluation.Measure;
import dev.plancast.training.evaluate.Evaluation.Point;
import dev.plancast.training.evaluate.Evaluation.Verdicts;
import dev.plancast.training.evaluate.QErrors;
import dev.plancast.training.evaluate.Trial;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An evaluation as one page, which loads nothing and runs no script. */
public final class HtmlReport {

  private static final int WORST = 10;

  private HtmlReport() {}

  /**
   * Returns the page.
   *
   * @param subject what was evaluated, for the title
   */
  public static String render(Evaluation evaluation, String subject) throws IOException {
    return Html.of(
            resource("report.html"),
            subject,
            new Html(resource("report.css")),
            Html.join(evaluation.measures().stream().map(HtmlReport::errors)),
            String.join(" ", Summary.notes(evaluation)),
            Html.join(
                Stream.concat(charts(evaluation.rows(), "rows"), charts(evaluation.time(), "ms"))),
            Html.join(limits(evaluation).mapToObj(limit -> guard(evaluation, limit))),
            Html.join(evaluation.worst(WORST).stream().map(HtmlReport::details)))
        .markup();
  }

  private static Html errors(Measure measure) {
    return Html.of(
        "<tr><th>%s<td>%s%s%s",
        measure.name(),
        Display.count(measure.points().size()),
        cells(measure.plancast()),
        cells(measure.postgres()));
  }

  private static Html cells(QErrors errors) {
    return Html.of(
        "<td>%s<td>%s<td>%s",
        Display.measure(errors.median()),
        Display.measure(errors.p90()),
        Display.measure(errors.quantile(1)));
  }

  private static Stream<Html> charts(Measure measure, String unit) {
    return Stream.of(
        Charts.scatter(measure, unit, "plancast", Point::plancast),
        Charts.scatter(measure, unit, "PostgreSQL", Point::postgres),
        Charts.spread(measure));
  }

  /** Returns the usual limits, as far as any time or estimate reaches. */
  private static IntStream limits(Evaluation evaluation) {
    double longest =
        evaluation.trials().stream()
            .mapToDouble(trial -> Math.max(trial.millis(), trial.forecast().millis()))
            .max()
            .orElse(0);
    return IntStream.of(3, 10, 30, 100, 300, 1_000, 3_000, 10_000, 30_000)
        .filter(limit -> limit <= Math.max(30, longest));
  }

  private static Html guard(Evaluation evaluation, int limit) {
    return Html.of(
        "<tr><th>%s ms%s%s",
        Display.count(limit),
        cells(evaluation.plancastVerdicts(limit)),
        cells(evaluation.postgresVerdicts(limit)));
  }

  private static Html cells(Verdicts verdicts) {
    return Html.of("<td>%d<td>%d<td>%d", verdicts.rightly(), verdicts.wrongly(), verdicts.missed());
  }

  private static Html details(Trial trial) {
    String truth =
        trial.finished()
            ? Display.rows(trial.rows()) + " in " + Display.measure(trial.millis()) + " ms"
            : "stopped after " + Display.measure(trial.millis()) + " ms";
    return Html.of(
        "<details><summary><b>%s&times;</b> <code>%s</code></summary><p>Estimate: %s in %s ms. Truth: %s.<pre class='sql'>%s</pre><pre>%s</pre></details>",
        Display.measure(Evaluation.error(trial)),
        Display.oneLine(trial.name(), 200),
        Display.rows(trial.forecast().rows()),
        Display.measure(trial.forecast().millis()),
        truth,
        trial.name(),
        String.join("\n", PlanTree.lines(trial)));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(HtmlReport.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
