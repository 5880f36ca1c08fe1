package dev.plancast.training.planfile;

import dev.plancast.internal.plan.PlanException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The line that starts a node in EXPLAIN's text format. Immutable.
 *
 * @param fields what it says, under the names of the JSON format
 */
record NodeLine(int indent, boolean isChild, Map<String, String> fields) {

  static final String ARROW = "->";
  static final String TIME = "Actual Total Time";

  private static final String COSTS = " (cost=";
  private static final String NUMBER = "(\\d+(?:\\.\\d+)?)";
  private static final Pattern FIGURES =
      Pattern.compile(
          (" \\(cost=#\\.\\.# rows=# width=#\\)"
                  + "(?: +\\(actual (?:time=#\\.\\.# )?rows=# loops=#\\)| +(\\(never executed\\)))?")
              .replace("#", NUMBER));

  /** Tells whether a line is meant as a node: it has a node's title, or all of its figures. */
  static boolean isNode(String line) {
    return line.contains(COSTS) && (NodeTitle.isTitle(title(line)) || figures(line).matches());
  }

  static NodeLine parse(String line) {
    Matcher figures = figures(line);
    if (!figures.matches()) {
      throw new PlanException(
          "this node's figures are missing or cut off: save the plan with no lines broken,"
              + " and without COSTS OFF");
    }
    Map<String, String> fields = NodeTitle.fields(title(line));
    fields.put("Startup Cost", figures.group(1));
    fields.put("Total Cost", figures.group(2));
    fields.put("Plan Rows", figures.group(3));
    fields.put("Plan Width", figures.group(4));
    if (figures.group(6) != null) {
      fields.put(TIME, figures.group(6));
    }
    boolean neverRan = figures.group(9) != null;
    if (neverRan || figures.group(7) != null) {
      fields.put("Actual Rows", neverRan ? "0" : figures.group(7));
      fields.put("Actual Loops", neverRan ? "0" : figures.group(8));
    }
    String text = line.stripLeading();
    return new NodeLine(line.length() - text.length(), text.startsWith(ARROW), Map.copyOf(fields));
  }

  String type() {
    return fields.getOrDefault("Node Type", "");
  }

  boolean isTimed() {
    return fields.containsKey(TIME);
  }

  private static Matcher figures(String line) {
    return FIGURES.matcher(line.substring(Math.max(0, line.lastIndexOf(COSTS))).stripTrailing());
  }

  private static String title(String line) {
    String title = line.substring(0, line.lastIndexOf(COSTS)).strip();
    return title.startsWith(ARROW) ? title.substring(ARROW.length()).strip() : title;
  }
}
