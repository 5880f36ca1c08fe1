package dev.plancast.internal.observe;

import dev.plancast.Estimate;
import dev.plancast.internal.jvm.MessageText;
import java.util.List;
import java.util.StringJoiner;

/** Writes a plan as an indented tree that marks its costliest node, and holds no value. */
public final class PlanLines {

  public static final String COSTLIEST = "  <- costliest";

  /** A partitioned table can have thousands of nodes. The costliest is shown wherever it is. */
  private static final int MOST_NODES = 40;

  private PlanLines() {}

  /** Returns a line for each node. */
  public static String of(Estimate estimate) {
    List<Estimate.Node> nodes = estimate.nodes();
    int costliest = 0;
    for (int i = 0; i < nodes.size(); i++) {
      costliest = nodes.get(i).millis() > nodes.get(costliest).millis() ? i : costliest;
    }
    StringJoiner lines = new StringJoiner("\n");
    for (int i = 0; i < nodes.size(); i++) {
      if (i < MOST_NODES || i == costliest) {
        lines.add(line(nodes.get(i)) + (i == costliest ? COSTLIEST : ""));
      } else if (i == MOST_NODES || i == costliest + 1) {
        lines.add("...");
      }
    }
    return lines.toString();
  }

  private static String line(Estimate.Node node) {
    return "  ".repeat(Math.min(node.depth(), MOST_NODES))
        + MessageText.oneLine(
            node.type()
                + (node.index().isEmpty() ? "" : " using " + node.index())
                + (node.relation().isEmpty() ? "" : " on " + node.relation()))
        + ": "
        + MessageText.cost(node.millis(), node.rows());
  }
}
