package dev.plancast.training.report;

import dev.plancast.internal.plan.PlanNode;
import dev.plancast.training.evaluate.EstimateFigures;
import dev.plancast.training.evaluate.Trial;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** A plan as an indented tree, with the estimates at each node. */
public final class PlanTree {

  /** Ends the line of the node that takes the most time. */
  public static final String COSTLIEST = "<- costliest";

  private static final int MAX_INDENT = 40;

  private PlanTree() {}

  /** Returns a header and a line for each node. */
  public static List<String> lines(EstimateFigures forecast) {
    return lines(forecast.nodes(), List.of());
  }

  /** Adds the true rows, if the plan that ran is the one that was estimated. */
  static List<String> lines(Trial trial) {
    List<EstimateFigures.Node> nodes = trial.forecast().nodes();
    boolean same =
        nodes.stream()
            .map(EstimateFigures.Node::type)
            .toList()
            .equals(trial.plan().nodes().stream().map(PlanNode::type).toList());
    return lines(nodes, same && trial.finished() ? trial.plan().nodes() : List.of());
  }

  private static List<String> lines(List<EstimateFigures.Node> nodes, List<PlanNode> executed) {
    if (nodes.isEmpty()) {
      return List.of();
    }
    int costliest =
        nodes.indexOf(
            Collections.max(nodes, Comparator.comparingDouble(EstimateFigures.Node::millis)));
    TextTable table =
        new TextTable("lrrrrl")
            .row(
                "Node",
                "plancast rows",
                "PostgreSQL rows",
                executed.isEmpty() ? "" : "true rows",
                "plancast ms");
    for (int i = 0; i < nodes.size(); i++) {
      EstimateFigures.Node node = nodes.get(i);
      table.row(
          "  ".repeat(Math.min(MAX_INDENT, node.depth())) + Display.oneLine(title(node), 70),
          Display.count(node.rows()),
          Display.count(node.plannerRows()),
          executed.isEmpty()
              ? ""
              : executed
                  .get(i)
                  .actual()
                  .filter(run -> run.loops() > 0)
                  .map(run -> Display.count(run.rows()))
                  .orElse("never ran"),
          Display.measure(node.millis()),
          i == costliest ? COSTLIEST : "");
    }
    return table.lines();
  }

  private static String title(EstimateFigures.Node node) {
    return node.type()
        + (node.relation().isEmpty() ? "" : " on " + node.relation())
        + (node.index().isEmpty() ? "" : " using " + node.index());
  }
}
