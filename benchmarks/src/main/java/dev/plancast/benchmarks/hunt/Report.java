package dev.plancast.benchmarks.hunt;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.pair;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.Estimate;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.training.evaluate.QError;
import dev.plancast.training.evaluate.QErrors;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Prints the hunt's figures, and its worst errors in groups. */
final class Report {
  private static final int EXAMPLES = 3;
  private static final int LONGEST_SQL = 700;

  private Report() {}

  static void printFigures(Map<String, List<Finding>> byDatabase, double factor) {
    header(
        "Q-error as median and p90, of the statements that finished",
        "Statements",
        "Run",
        "Timed out",
        "Rows",
        "Time",
        "Time over truth",
        "In the interval",
        "High over low",
        "Off " + number(factor) + " times");
    byDatabase.forEach((database, findings) -> printRow("`" + database + "`", findings, factor));
    List<Finding> all = byDatabase.values().stream().flatMap(List::stream).toList();
    printRow("**Pooled**", all, factor);
    printRow(
        "of those, over 10 ms",
        all.stream().filter(it -> it.millis() > Finding.FLOOR_MILLIS).toList(),
        factor);
    printRow("of those, writes", all.stream().filter(it -> it.run().writes()).toList(), factor);
  }

  private static void printRow(String name, List<Finding> findings, double factor) {
    List<Finding> finished = findings.stream().filter(it -> it.truth().finished()).toList();
    List<Finding> timed = finished.stream().filter(it -> it.millis() >= 1).toList();
    if (timed.isEmpty()) {
      return;
    }
    long off = findings.stream().filter(it -> it.error() >= factor).count();
    row(
        name,
        Integer.toString(findings.size()),
        Integer.toString(findings.size() - finished.size()),
        pair(finished, it -> QError.of(it.estimate().rows(), it.rows())),
        pair(finished, it -> QError.of(it.estimate().millis(), it.millis())),
        median(timed.stream().mapToDouble(it -> it.estimate().millis() / it.millis()).toArray()),
        percent(timed.stream().filter(Finding::isInInterval).count(), timed.size()),
        median(
            timed.stream()
                .mapToDouble(it -> it.estimate().millisHigh() / it.estimate().millisLow())
                .toArray()),
        off + ", " + percent(off, findings.size()));
  }

  /** Prints the groups, the largest first, and the plans of those whose line holds some text. */
  static void printGroups(List<Finding> findings, double factor, String shown) {
    new Errors("times", Finding::error, Blame::ofTime, Report::times)
        .print(findings, factor, shown);
    new Errors("rows", Finding::rowsError, Blame::ofRows, Report::rows)
        .print(findings, factor, shown);
  }

  /** The errors in one figure. */
  private record Errors(
      String figure,
      ToDoubleFunction<Finding> error,
      Function<Finding, String> cause,
      Function<Finding, String> summary) {

    void print(List<Finding> findings, double factor, String shown) {
      List<Finding> wrong =
          findings.stream()
              .filter(it -> error.applyAsDouble(it) >= factor)
              .sorted(Comparator.comparingDouble(error).reversed())
              .toList();
      header("Wrong " + figure + " by their cause", "Cause", "Statements", "The worst");
      wrong.stream()
          .collect(Collectors.groupingBy(cause, TreeMap::new, Collectors.toList()))
          .entrySet()
          .stream()
          .sorted(Comparator.comparingInt(group -> -group.getValue().size()))
          .forEach(group -> printGroup(group.getKey(), group.getValue()));
      for (Finding finding : wrong) {
        String line = summary.apply(finding) + ", " + cause.apply(finding);
        if (!shown.isEmpty() && line.contains(shown)) {
          printPlan(line, finding);
        }
      }
    }

    private void printGroup(String name, List<Finding> group) {
      row(
          name,
          Integer.toString(group.size()),
          group.stream().limit(EXAMPLES).map(summary).collect(Collectors.joining("; ")));
    }
  }

  private static void printPlan(String title, Finding finding) {
    String sql = finding.run().sql();
    System.out.println("\n" + title);
    System.out.println(sql.length() > LONGEST_SQL ? sql.substring(0, LONGEST_SQL) + "..." : sql);
    List<PlanNode> ran = finding.profile().nodes();
    List<Estimate.Node> nodes = finding.estimate().nodes();
    for (int i = 0; i < nodes.size() && ran.size() == nodes.size(); i++) {
      Estimate.Node node = nodes.get(i);
      System.out.printf(
          Locale.ROOT,
          "%s%s: %.0f rows, own %.1f ms; planner %.0f%s%n",
          " ".repeat(node.depth() + 1),
          String.join(" ", ran.get(i).subplan(), node.type(), node.relation()).strip(),
          node.rows(),
          node.millis(),
          node.plannerRows(),
          ran.get(i).actual().map(Report::actual).orElse(""));
    }
  }

  private static String actual(PlanNode.Actual actual) {
    return String.format(Locale.ROOT, "; truth %.0f x %.0f", actual.rows(), actual.loops())
        + (Double.isNaN(actual.millis())
            ? ""
            : ", " + number(actual.millis() * actual.loops()) + " ms in all");
  }

  private static String rows(Finding finding) {
    return String.format(
        Locale.ROOT,
        "%s %.0f rows for %.0f",
        finding.name(),
        finding.estimate().rows(),
        finding.rows());
  }

  private static String times(Finding finding) {
    return finding.name()
        + " "
        + number(finding.estimate().millis())
        + (finding.truth().finished() ? " ms for " : " ms for over ")
        + number(finding.millis());
  }

  private static String median(double[] values) {
    return number(QErrors.of(values).median());
  }

  private static String percent(long part, long whole) {
    return String.format(Locale.ROOT, "%.1f%%", 100.0 * part / whole);
  }
}
