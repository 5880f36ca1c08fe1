package dev.plancast.training.planfile;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanParser;
import java.io.IOException;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the plans among a file's other lines. For one thread. */
final class PlanScanner {

  /** What auto_explain writes before a plan. */
  static final Pattern LOGGED_PLAN = Pattern.compile("duration: (\\d+\\.\\d+) ms +plan:\\s*$");

  /** Tells JSON from a log's prefix, such as {@code [1234]}. */
  private static final Pattern JSON_START = Pattern.compile("\\s*[\\[{]\\s*([\\[{\"]|$)");

  private final SavedLines lines;
  private final Consumer<Plan> plans;
  private boolean found;
  private double loggedMillis = Double.NaN;
  private long jsonLine;

  PlanScanner(SavedLines lines, Consumer<Plan> plans) {
    this.plans = plans;
    this.lines = lines;
  }

  /** Returns the line to blame for a failure: the latest, or the first of a JSON value. */
  long line() {
    return jsonLine > 0 ? jsonLine : lines.number();
  }

  /** Tells whether there was any plan. */
  boolean readAll() throws IOException {
    // A logged statement's own text may look like JSON or a plan.
    boolean inLog = false;
    boolean inQueryText = false;
    for (String line = lines.next(); line != null; line = lines.next()) {
      inLog |= line.contains("LOG:  ");
      if (inLog && line.startsWith("\t") && Double.isNaN(loggedMillis)) {
        continue;
      }
      Matcher logged = LOGGED_PLAN.matcher(line);
      if (logged.find()) {
        loggedMillis = Double.parseDouble(logged.group(1));
        inQueryText = false;
      } else if (line.stripLeading().startsWith("Query Text:")) {
        inQueryText = true;
      } else if (!inQueryText && startsJson(line)) {
        jsonLine = lines.number();
        add(JsonValue.read(line, lines));
        jsonLine = 0;
      } else if (NodeLine.isNode(line)) {
        add(TextPlan.toJson(line, lines));
        inQueryText = false;
      }
    }
    return found;
  }

  static boolean startsJson(String line) {
    return JSON_START.matcher(line).lookingAt();
  }

  private void add(String json) {
    for (Plan plan : PlanParser.parseAll(json)) {
      found = true;
      plans.accept(plan.root().actual().map(actual -> timed(plan, actual)).orElse(plan));
    }
    loggedMillis = Double.NaN;
  }

  /** Gives an executed plan that has no summary the log's duration, or else its root's time. */
  private Plan timed(Plan plan, PlanNode.Actual root) {
    double millis = Double.isNaN(loggedMillis) ? root.millis() : loggedMillis;
    return plan.executionMillis().isPresent() || Double.isNaN(millis)
        ? plan
        : new Plan(plan.root(), plan.jit(), plan.limit(), OptionalDouble.of(millis));
  }
}
