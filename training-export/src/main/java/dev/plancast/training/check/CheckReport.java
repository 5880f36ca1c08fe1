package dev.plancast.training.check;

import static dev.plancast.training.report.Display.count;
import static dev.plancast.training.report.Display.measure;
import static dev.plancast.training.report.Display.oneLine;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.jr.ob.JSON;
import dev.plancast.training.check.CheckBaseline.Cost;
import dev.plancast.training.report.TextTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Words the results of a check for people and for scripts. Immutable. */
public final class CheckReport {
  private static final int NAME_IN_A_TABLE = 80;
  private static final int LONGEST_TEXT = 1_000;

  /** More would pass the size of a comment on a pull request. */
  private static final int MARKDOWN_FINDINGS = 25;

  // ASCII is valid JSON whatever the terminal's encoding.
  private static final JSON WRITER =
      JSON.builder(JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build()).build();

  /** A finding, and the costliest of the statements that have it. */
  record Failure(CheckedStatement statement, CheckFinding finding) {}

  private final List<CheckedStatement> all;

  /** The costliest statement of each name, the costliest of them first. */
  private final List<CheckedStatement> distinct;

  private final List<Failure> failures;

  public CheckReport(List<CheckedStatement> checked) {
    all = List.copyOf(checked);
    Map<String, CheckedStatement> byName = new LinkedHashMap<>();
    Map<List<?>, Failure> byFinding = new LinkedHashMap<>();
    Comparator<CheckedStatement> order =
        Comparator.comparing((CheckedStatement it) -> !it.failed())
            .thenComparing(it -> -it.cost().map(Cost::millisWorst).orElse(0.0))
            .thenComparing(CheckedStatement::name);
    for (CheckedStatement statement : all.stream().sorted(order).toList()) {
      if (statement.cost().isPresent() || statement.failed()) {
        byName.putIfAbsent(statement.name(), statement);
      }
      for (CheckFinding finding : statement.findings()) {
        byFinding.putIfAbsent(
            List.of(statement.name(), finding.rule(), finding.caller()),
            new Failure(statement, finding));
      }
    }
    distinct = List.copyOf(byName.values());
    failures = List.copyOf(byFinding.values());
  }

  public boolean failed() {
    return !failures.isEmpty();
  }

  List<Failure> failures() {
    return failures;
  }

  /** Returns a row for each distinct statement, the findings, and the summary. */
  public String table() {
    TextTable table =
        new TextTable("lrrrrl")
            .row("", "typical ms", "costliest ms", "baseline", "runs", "statement");
    for (CheckedStatement it : distinct) {
      table.row(
          it.failed() ? "FAIL" : "ok",
          millis(it.cost().orElse(null), Cost::millis),
          millis(it.cost().orElse(null), Cost::millisWorst),
          millis(it.before().orElse(null), Cost::millisWorst),
          it.cost().map(cost -> count(cost.runs())).orElse("-"),
          oneLine(it.name(), NAME_IN_A_TABLE));
    }
    return String.join("\n", table.lines()) + "\n\n" + findings() + summary() + "\n";
  }

  /** Returns a paragraph for each finding. */
  public String findings() {
    StringBuilder text = new StringBuilder();
    for (Failure failure : failures) {
      CheckFinding finding = failure.finding();
      text.append(finding.rule().title() + ": " + line(failure.statement().name()) + "\n");
      details(failure).forEach(detail -> text.append("  " + line(detail) + "\n"));
      text.append("\n");
    }
    return text.toString();
  }

  public String markdown() {
    StringBuilder text = new StringBuilder("### plancast check\n\n" + summary() + "\n");
    for (Failure failure : failures.subList(0, Math.min(MARKDOWN_FINDINGS, failures.size()))) {
      // An indented block stays text, whatever the statement holds.
      text.append("\n**" + failure.finding().rule().title() + "**\n\n")
          .append("    " + line(failure.statement().name()) + "\n\n");
      details(failure)
          .forEach(
              it ->
                  text.append(
                      "- " + line(it).replaceAll("[\\\\`*_<>\\[\\]&|~$@#!]", "\\\\$0") + "\n"));
    }
    if (failures.size() > MARKDOWN_FINDINGS) {
      text.append("\nThere are " + (failures.size() - MARKDOWN_FINDINGS) + " more findings.\n");
    }
    return text.toString();
  }

  /** Returns an object for each input, in their order. */
  public String jsonLines() {
    return all.stream().map(it -> json(fields(it)) + "\n").collect(Collectors.joining());
  }

  static List<String> details(Failure failure) {
    CheckFinding finding = failure.finding();
    List<String> details = new ArrayList<>(List.of(finding.message()));
    if (!finding.cause().isEmpty()) {
      details.add("The cause is " + finding.cause() + ".");
    }
    if (!finding.caller().isEmpty()) {
      details.add("It is called at " + finding.caller() + ".");
    }
    details.addAll(finding.advice());
    return details;
  }

  static String json(Object value) {
    try {
      return WRITER.asString(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String summary() {
    long skipped = all.stream().filter(it -> it.cost().isEmpty() && !it.failed()).count();
    return "%d of %d distinct statements failed.%s"
        .formatted(
            distinct.stream().filter(CheckedStatement::failed).count(),
            distinct.size(),
            skipped == 0
                ? ""
                : " Skipped: " + skipped + ", which are ignored or have no plan to check.");
  }

  private static Map<String, Object> fields(CheckedStatement statement) {
    Map<String, Object> fields = new LinkedHashMap<>();
    statement
        .cost()
        .ifPresentOrElse(
            cost -> {
              fields.put("millis", cost.millis());
              fields.put("millisWorst", cost.millisWorst());
              fields.put("worstValues", statement.costliestKind());
              fields.put("runs", (long) cost.runs());
            },
            () ->
                fields.put(
                    statement.failed() ? "error" : "skipped",
                    statement.failed()
                        ? statement.findings().get(0).message()
                        : "it is ignored, or has no plan to check"));
    statement.before().ifPresent(before -> fields.put("baselineMillis", before.millis()));
    statement.before().ifPresent(before -> fields.put("baselineMillisWorst", before.millisWorst()));
    fields.put("failed", statement.failed());
    fields.put("findings", statement.findings().stream().map(CheckReport::fields).toList());
    fields.put("caller", statement.input().caller());
    fields.put("input", statement.input().sql());
    return fields;
  }

  private static Map<String, Object> fields(CheckFinding finding) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("rule", finding.rule().id());
    fields.put("message", finding.message());
    fields.put("cause", finding.cause());
    fields.put("advice", finding.advice());
    fields.put("caller", finding.caller());
    return fields;
  }

  private static String millis(@Nullable Cost cost, ToDoubleFunction<Cost> part) {
    return cost == null ? "-" : measure(part.applyAsDouble(cost));
  }

  private static String line(String text) {
    return oneLine(text, LONGEST_TEXT);
  }
}
