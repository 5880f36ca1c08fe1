package dev.plancast.benchmarks.accuracy;

import dev.plancast.training.evaluate.QErrors;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Draws the errors in rows and in time side by side, against the log of the training time. */
final class BudgetChart {

  private static final int PANEL = 380;
  private static final int LEFT = 48;
  private static final int WIDTH = 260;
  private static final int BOTTOM = 210;
  private static final int HEIGHT = 165;
  private static final double STEP = 0.25;

  record Point(double minutes, QErrors rows, QErrors time) {}

  private final StringBuilder svg = new StringBuilder();
  private final List<Point> points;
  private final double top;

  private BudgetChart(List<Point> points) {
    this.points = points;
    double worst =
        points.stream().mapToDouble(p -> Math.max(p.rows.p90(), p.time.p90())).max().orElseThrow();
    this.top = Math.ceil(worst / STEP) * STEP;
  }

  static String svg(List<Point> points) {
    BudgetChart chart = new BudgetChart(points);
    chart.add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='260' font-family='sans-serif'"
            + " font-size='12'>",
        2 * PANEL);
    chart.add("<rect width='100%%' height='100%%' fill='white'/>");
    chart.panel(0, "Q-error of rows", Point::rows);
    chart.panel(PANEL, "Q-error of serial time", Point::time);
    chart.add("</svg>");
    return chart.svg.toString();
  }

  private void panel(int offset, String title, Function<Point, QErrors> errors) {
    add("<g transform='translate(%d)'>", offset + LEFT);
    add("<text y='24' font-weight='bold'>%s</text>", title);
    for (int step = 0; 1 + step * STEP <= top; step++) {
      double error = 1 + step * STEP;
      add("<path d='M0 %.0fh%d' stroke='#ddd'/>", y(error), WIDTH);
      add("<text x='-8' y='%.0f' text-anchor='end'>%.2f</text>", y(error) + 4, error);
    }
    for (Point point : points) {
      BigDecimal minutes = new BigDecimal(point.minutes, new MathContext(2)).stripTrailingZeros();
      centred(x(point), BOTTOM + 18, minutes.toPlainString());
    }
    centred(WIDTH / 2.0, BOTTOM + 38, "Minutes of training");
    line("p90", "#b35806", point -> errors.apply(point).p90());
    line("median", "#2166ac", point -> errors.apply(point).median());
    add("</g>");
  }

  private void line(String name, String colour, ToDoubleFunction<Point> error) {
    StringBuilder path = new StringBuilder();
    for (Point point : points) {
      double y = y(error.applyAsDouble(point));
      path.append(String.format(Locale.ROOT, " %.0f,%.0f", x(point), y));
      add("<circle cx='%.0f' cy='%.0f' r='3' fill='%s'/>", x(point), y, colour);
    }
    add("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", path, colour);
    double end = y(error.applyAsDouble(points.get(points.size() - 1)));
    add("<text x='%d' y='%.0f' fill='%s'>%s</text>", WIDTH + 10, end + 4, colour, name);
  }

  private void centred(double x, int y, String text) {
    add("<text x='%.0f' y='%d' text-anchor='middle'>%s</text>", x, y, text);
  }

  private double x(Point point) {
    double least = points.get(0).minutes;
    double most = points.get(points.size() - 1).minutes;
    return WIDTH * Math.log(point.minutes / least) / Math.log(most / least);
  }

  private double y(double error) {
    return BOTTOM - HEIGHT * (error - 1) / (top - 1);
  }

  @SuppressWarnings("AnnotateFormatMethod") // Its annotation isn't on the class path.
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
