package dev.plancast.benchmarks.data;

import dev.plancast.training.evaluate.QErrors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;

/** Draws the median and the p90 of q-errors against the number of labels, on log scales. */
public final class ErrorChart {

  private static final List<String> COLOURS = List.of("#777777", "#1b7837", "#b35806", "#2166ac");

  private static final int PANEL = 360;
  private static final int WIDTH = 270;
  private static final int HEIGHT = 170;

  private final String subject;
  private final Map<String, NavigableMap<Integer, QErrors>> lines = new LinkedHashMap<>();
  private final NavigableSet<Integer> sizes = new TreeSet<>();

  /** Starts a chart of a subject, such as "q-error of rows". */
  public ErrorChart(String subject) {
    this.subject = subject;
  }

  /** Adds a point to a line. */
  public void add(String line, int labels, QErrors errors) {
    lines.computeIfAbsent(line, unused -> new TreeMap<>()).put(labels, errors);
    sizes.add(labels);
  }

  public String svg() {
    StringBuilder legend = new StringBuilder();
    for (String line : lines.keySet()) {
      legend.append("<tspan dx='24' fill='" + colour(line) + "'>" + line + "</tspan>");
    }
    return """
        <svg xmlns='http://www.w3.org/2000/svg' width='720' height='280' font-family='sans-serif' font-size='12'>
        <rect width='100%' height='100%' fill='white'/>
        """
        + panel(0, "Median " + subject, QErrors::median)
        + panel(PANEL, "p90 " + subject, QErrors::p90)
        + "<text x='350' y='270' text-anchor='middle' font-weight='bold'>"
        + legend
        + "</text>\n</svg>\n";
  }

  private String panel(int left, String title, ToDoubleFunction<QErrors> figure) {
    double worst =
        lines.values().stream()
            .flatMap(bySize -> bySize.values().stream())
            .mapToDouble(figure)
            .reduce(2, Math::max);
    StringJoiner svg = new StringJoiner("\n", "", "\n");
    svg.add("<g transform='translate(" + (left + 56) + " 40)' text-anchor='middle'>");
    svg.add("<text x='135' y='-18' font-weight='bold'>" + title + "</text>");
    for (long tick = 1; tick <= worst; tick *= worst > 50 ? 10 : 2) {
      long y = y((double) tick, worst);
      svg.add("<path d='M0 " + y + "h" + WIDTH + "' stroke='#ddd'/>");
      svg.add("<text x='-8' y='" + (y + 4) + "' text-anchor='end'>" + tick + "</text>");
    }
    sizes.forEach(size -> svg.add("<text x='" + x(size) + "' y='188'>" + size + "</text>"));
    svg.add("<text x='135' y='206'>Labels</text>");
    lines.forEach(
        (line, bySize) -> {
          StringJoiner points = new StringJoiner(" ", "<polyline points='", "'");
          bySize.forEach(
              (size, at) -> points.add(x(size) + "," + y(figure.applyAsDouble(at), worst)));
          svg.add(points + " fill='none' stroke-width='2' stroke='" + colour(line) + "'/>");
        });
    return svg.add("</g>").toString();
  }

  private String colour(String line) {
    return COLOURS.get(List.copyOf(lines.keySet()).indexOf(line) % COLOURS.size());
  }

  private long x(int size) {
    double span = Math.log((double) sizes.last() / sizes.first());
    return span == 0 ? 0 : Math.round(WIDTH * Math.log((double) size / sizes.first()) / span);
  }

  private static long y(double error, double worst) {
    return Math.round(HEIGHT * (1 - Math.log(error) / Math.log(worst)));
  }
}
