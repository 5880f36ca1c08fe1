package dev.plancast.internal.walk;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.plan.SubPlanNames;
import dev.plancast.internal.rule.NodeBound;
import dev.plancast.internal.rule.NodeRules;
import dev.plancast.internal.rule.TableBounds;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The way down a plan for all values: each node's rule gives its most rows. For one thread. */
public final class BoundPass implements NodeBound.Walk {
  private final Plan plan;
  private final TableBounds tables;
  private final Map<String, Double> rowsByName = new HashMap<>();

  /** The fewest rows after which a LIMIT or a subquery above the node at hand may stop it. */
  private double stop = NodeBound.NONE;

  public BoundPass(Plan plan, TableBounds tables) {
    this.plan = plan;
    this.tables = tables;
  }

  /** Adds the whole plan's work to its tables' bounds, and returns the most rows that it gives. */
  public double run() {
    return visit(plan.root(), 1, NodeBound.NONE);
  }

  @Override
  public Plan plan() {
    return plan;
  }

  @Override
  public TableBounds tables() {
    return tables;
  }

  @Override
  public double visit(PlanNode node, double loops, double wanted) {
    double rows = visitMember(node, loops, wanted);
    return node.scansTable() ? rows + tables.prunedPartitions(List.of(node), loops, wanted) : rows;
  }

  @Override
  public double visitMember(PlanNode node, double loops, double wanted) {
    double above = stop;
    // An EXISTS stops at its first row.
    boolean isSubquery =
        (node.role() == Role.SUB_PLAN || node.role() == Role.INIT_PLAN)
            && !SubPlanNames.isCte(node);
    for (PlanNode child : node.children()) {
      if (SubPlanNames.isCte(child)) {
        rowsByName.put(child.subplan(), visit(child, loops, NodeBound.NONE));
      } else if (child.role() == Role.INIT_PLAN) {
        double rows = visit(child, loops, NodeBound.NONE);
        SubPlanNames.of(child).forEach(name -> rowsByName.put(name, rows));
      }
    }
    mayStopAfter(isSubquery ? 1 : NodeBound.NONE);
    double rows = NodeRules.of(node).bound(new NodeBound(node, loops, wanted, this));
    stop = above;
    tables.mayStopAfter(stop);
    return rows;
  }

  @Override
  public double rowsOf(String subPlan) {
    return rowsByName.getOrDefault(subPlan, NodeBound.NONE);
  }

  @Override
  public void mayStopAfter(double rows) {
    stop = Math.min(stop, rows);
    tables.mayStopAfter(stop);
  }
}
