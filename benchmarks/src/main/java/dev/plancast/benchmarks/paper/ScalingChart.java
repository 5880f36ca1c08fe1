package dev.plancast.benchmarks.paper;

import dev.plancast.training.evaluate.QErrors;
import java.util.EnumMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** Draws the median and the p90 of the error in rows against the labels, on log scales. */
final class ScalingChart {

  private static final Map<Method, Line> LINES =
      Map.of(
          Method.POSTGRES, new Line("PostgreSQL", "#777777"),
          Method.MSCN, new Line("MSCN", "#1b7837"),
          Method.POOL, new Line("preset=paper", "#b35806"),
          Method.DEFAULT, new Line("default", "#2166ac"));

  private static final int PANEL = 360;
  private static final int WIDTH = 270;
  private static final int HEIGHT = 170;

  private record Line(String name, String colour) {}

  private final Map<Method, TreeMap<Integer, QErrors>> errors = new EnumMap<>(Method.class);

  void add(Method method, int labels, QErrors rows) {
    errors.computeIfAbsent(method, unused -> new TreeMap<>()).put(labels, rows);
  }

  String svg() {
    StringBuilder legend = new StringBuilder();
    for (Method method : errors.keySet()) {
      Line line = Objects.requireNonNull(LINES.get(method));
      legend.append("<tspan dx='24' fill='" + line.colour() + "'>" + line.name() + "</tspan>");
    }
    return """
        <svg xmlns='http://www.w3.org/2000/svg' width='720' height='280' font-family='sans-serif' font-size='12'>
        <rect width='100%' height='100%' fill='white'/>
        """
        + panel(0, "Median q-error of rows", QErrors::median)
        + panel(PANEL, "p90 q-error of rows", QErrors::p90)
        + "<text x='180' y='270' font-weight='bold'>"
        + legend
        + "</text>\n</svg>\n";
  }

  private String panel(int left, String title, ToDoubleFunction<QErrors> figure) {
    double worst =
        errors.values().stream()
            .flatMap(bySize -> bySize.values().stream())
            .mapToDouble(figure)
            .reduce(2, Math::max);
    NavigableSet<Integer> sizes = errors.values().iterator().next().navigableKeySet();
    StringJoiner svg = new StringJoiner("\n", "", "\n");
    svg.add("<g transform='translate(" + (left + 56) + " 40)' text-anchor='middle'>");
    svg.add("<text x='135' y='-18' font-weight='bold'>" + title + "</text>");
    for (long tick = 1; tick <= worst; tick *= worst > 50 ? 10 : 2) {
      long y = y((double) tick, worst);
      svg.add("<path d='M0 " + y + "h" + WIDTH + "' stroke='#ddd'/>");
      svg.add("<text x='-8' y='" + (y + 4) + "' text-anchor='end'>" + tick + "</text>");
    }
    sizes.forEach(size -> svg.add("<text x='" + x(size, sizes) + "' y='188'>" + size + "</text>"));
    svg.add("<text x='135' y='206'>Labels</text>");
    errors.forEach(
        (method, bySize) -> {
          StringJoiner points = new StringJoiner(" ", "<polyline points='", "'");
          bySize.forEach(
              (size, at) -> points.add(x(size, sizes) + "," + y(figure.applyAsDouble(at), worst)));
          String colour = Objects.requireNonNull(LINES.get(method)).colour();
          svg.add(points + " fill='none' stroke-width='2' stroke='" + colour + "'/>");
        });
    return svg.add("</g>").toString();
  }

  private static long x(int size, NavigableSet<Integer> sizes) {
    double span = Math.log((double) sizes.last() / sizes.first());
    return span == 0 ? 0 : Math.round(WIDTH * Math.log((double) size / sizes.first()) / span);
  }

  private static long y(double error, double worst) {
    return Math.round(HEIGHT * (1 - Math.log(error) / Math.log(worst)));
  }
}
