package dev.plancast.internal.cardinality;

import dev.plancast.internal.plan.PlanNode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out the rows of a UNION ALL, or of a scan of several partitions. */
final class AppendRule {

  private AppendRule() {}

  static NodeOutput estimate(NodeInput input, Partitions partitions) {
    List<NodeRows> members = new ArrayList<>(input.children());
    members.removeIf(child -> child.node().role() != PlanNode.Role.OUTER);
    double rows = 0;
    double planned = 0;
    int unjudged = 0;
    for (NodeRows member : members) {
      rows += member.rows() * member.processes();
      planned += member.node().planned().rows() * member.processes();
      unjudged = Math.max(unjudged, member.unjudged());
    }
    double each = input.plannedRows() * (planned > 0 ? rows / planned : 1);
    Count evidence = evidence(members, rows);
    if (evidence != null) {
      each = rows / input.processes();
    }
    return NodeOutput.of(each, each)
        .from(partitions.whole(members), evidence)
        .withUnjudged(unjudged);
  }

  /** The largest member's evidence stands for all, if each has some. */
  private static @Nullable Count evidence(List<NodeRows> members, double rows) {
    Count largest = null;
    boolean exact = true;
    for (NodeRows member : members) {
      Count count = member.evidence();
      if (count == null) {
        return null;
      }
      exact &= count.exact();
      largest = largest == null || count.rows() > largest.rows() ? count : largest;
    }
    return largest == null ? null : new Count(rows, largest.hits(), exact);
  }
}
