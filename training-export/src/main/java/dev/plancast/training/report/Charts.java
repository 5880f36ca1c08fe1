package dev.plancast.training.report;

import dev.plancast.internal.html.Html;
import dev.plancast.training.evaluate.Evaluation.Measure;
import dev.plancast.training.evaluate.Evaluation.Point;
import dev.plancast.training.evaluate.QErrors;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The report's charts, as inline SVG. */
final class Charts {

  private static final int LEFT = 52;
  private static final int TOP = 10;
  private static final int SIDE = 200;
  private static final int MAX_POINTS = 2_000;

  private Charts() {}

  /** Plots one estimator against the truth. Both estimators of a measure get the same axes. */
  static Html scatter(
      Measure measure, String unit, String estimator, ToDoubleFunction<Point> estimate) {
    int decades =
        decades(
            measure.points().stream()
                .flatMapToDouble(
                    point -> DoubleStream.of(point.truth(), point.plancast(), point.postgres()))
                .max()
                .orElse(1));
    List<Point> points = measure.points();
    int stride = 1 + points.size() / MAX_POINTS;
    Html dots =
        Html.join(
            IntStream.iterate(0, i -> i < points.size(), i -> i + stride)
                .mapToObj(points::get)
                .map(
                    point ->
                        Html.of(
                            "<circle cx='%.1f' cy='%.1f' r='2.4'><title>%s\nestimate %s, truth %s</title></circle>",
                            x(point.truth(), decades),
                            y(position(estimate.applyAsDouble(point), decades)),
                            Display.oneLine(point.name(), 200),
                            Display.measure(estimate.applyAsDouble(point)),
                            Display.measure(point.truth()))));
    Html sideTicks =
        Html.join(
            ticks(decades).mapToObj(power -> sideTick((double) power / decades, power(power))));
    Html body =
        Html.of(
            "%s<path class='exact' d='M%d %dl%d %d'/><g class='%s'>%s</g>",
            sideTicks, LEFT, TOP + SIDE, SIDE, -SIDE, estimator, dots);
    return frame(
        measure.name() + ", " + estimator, "true " + unit, "estimated " + unit, decades, body);
  }

  /** Plots the share of queries within each q-error, for both estimators. */
  static Html spread(Measure measure) {
    int decades =
        Math.min(
            4,
            decades(
                Math.max(measure.plancast().quantile(0.98), measure.postgres().quantile(0.98))));
    Html sideTicks =
        Html.join(
            IntStream.of(0, 25, 50, 75, 100)
                .mapToObj(percent -> sideTick(percent / 100.0, percent + "%")));
    Html body =
        Html.of(
            "%s%s%s",
            sideTicks,
            curve(measure.postgres(), "PostgreSQL", decades),
            curve(measure.plancast(), "plancast", decades));
    return frame(
        measure.name() + ", spread of error", "q-error", "queries within it", decades, body);
  }

  private static Html curve(QErrors errors, String estimator, int decades) {
    String points =
        IntStream.rangeClosed(0, 200)
            .filter(
                step -> step == 0 || errors.quantile((step - 1) / 200.0) <= Math.pow(10, decades))
            .mapToObj(
                step ->
                    String.format(
                        Locale.ROOT,
                        "%.1f,%.1f",
                        x(errors.quantile(step / 200.0), decades),
                        y(step / 200.0)))
            .collect(Collectors.joining(" "));
    return Html.of("<polyline class='%s' points='%s'/>", estimator, points);
  }

  private static Html frame(String title, String across, String up, int decades, Html body) {
    Html ticks =
        Html.join(
            ticks(decades)
                .mapToObj(
                    power ->
                        Html.of(
                            "<path class='grid' d='M%1$.1f %2$dv%3$d'/><text x='%1$.1f' y='%4$d'>%5$s</text>",
                            x(Math.pow(10, power), decades),
                            TOP,
                            SIDE,
                            TOP + SIDE + 14,
                            power(power))));
    return Html.of(
        """
        <figure><figcaption>%1$s</figcaption><svg viewBox='0 0 270 246' role='img' aria-label='%1$s'>%2$s%3$s
        <text x='%4$d' y='240'>%5$s</text><text transform='translate(12 %6$d) rotate(-90)'>%7$s</text></svg></figure>\
        """,
        title, ticks, body, LEFT + SIDE / 2, across, TOP + SIDE / 2, up);
  }

  private static Html sideTick(double share, String label) {
    return Html.of(
        "<path class='grid' d='M%d %.1fh%d'/><text class='side' x='%d' y='%.1f'>%s</text>",
        LEFT, y(share), SIDE, LEFT - 5, y(share) + 3, label);
  }

  private static IntStream ticks(int decades) {
    return IntStream.iterate(0, power -> power <= decades, power -> power + 1 + decades / 8);
  }

  private static String power(int power) {
    return power >= 12
        ? "1e" + power
        : "1" + "0".repeat(power % 3) + List.of("", "k", "M", "G").get(power / 3);
  }

  private static int decades(double largest) {
    return (int) Math.max(1, Math.ceil(Math.log10(largest)));
  }

  private static double position(double value, int decades) {
    return Math.min(1, Math.log10(Math.max(1, value)) / decades);
  }

  private static double x(double value, int decades) {
    return LEFT + SIDE * position(value, decades);
  }

  private static double y(double share) {
    return TOP + SIDE * (1 - share);
  }
}
