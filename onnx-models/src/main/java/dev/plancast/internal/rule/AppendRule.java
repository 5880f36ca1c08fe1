package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.Count;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.PlanNode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A UNION ALL, or a scan of several partitions. It reads its members one after another. */
class AppendRule implements NodeRule {
  @Override
  public NodeOutput rows(NodeInput input) {
    List<NodeRows> members = new ArrayList<>(input.children());
    members.removeIf(child -> !child.node().isInput());
    double rows = 0;
    double planned = 0;
    int unjudged = 0;
    for (NodeRows member : members) {
      rows += member.rows() * member.processes();
      planned += member.node().planned().rows() * member.processes();
      unjudged = Math.max(unjudged, member.unjudged());
    }
    Count evidence = evidence(members, rows);
    double each =
        evidence != null
            ? rows / input.processes()
            : input.plannedRows() * (planned > 0 ? rows / planned : 1);
    return NodeOutput.of(each, each)
        .from(input.sources().partitions().whole(members), evidence)
        .withUnjudged(unjudged);
  }

  @Override
  public List<Demand> demands(NodeRun run, double done) {
    if (done >= 1) {
      return NodeRule.super.demands(run, done);
    }
    List<Demand> demands = new ArrayList<>();
    double left = done * run.rows().rows();
    for (NodeRows member : run.inputs()) {
      double share = Math.min(1, Math.max(1, left) / Math.max(1, member.rows()));
      demands.add(new Demand(left > 0 ? run.runs() : run.unlessMiscounted(), share));
      left -= member.rows();
    }
    return demands;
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

  @Override
  public double bound(NodeBound bound) {
    List<PlanNode> members = bound.node().children().stream().filter(PlanNode::isInput).toList();
    List<PlanNode> scans = members.stream().filter(PlanNode::scansTable).toList();
    double rows = bound.walk().tables().prunedPartitions(scans, bound.loops(), bound.wanted());
    for (PlanNode member : members) {
      rows += bound.walk().visitMember(member, bound.loops(), bound.wanted());
    }
    return bound.handle(members.isEmpty() ? NodeBound.NONE : rows);
  }
}
