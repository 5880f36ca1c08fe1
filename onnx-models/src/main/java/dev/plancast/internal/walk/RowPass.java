package dev.plancast.internal.walk;

import dev.plancast.internal.cardinality.Context;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.cardinality.RowSources;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.plan.SubPlanUse;
import dev.plancast.internal.rule.NodeRule;
import dev.plancast.internal.rule.NodeRules;
import java.util.ArrayList;
import java.util.List;

/** The way up a plan, in the order of its execution: each node's rule gives its rows. */
final class RowPass {
  /** Where samples can't tell, a filter is taken to test this many rows for each that passes. */
  private static final double TESTED_PER_ROW = 2;

  private RowPass() {}

  static NodeRows visit(PlanNode node, Context context, RowSources sources) {
    NodeRule rule = NodeRules.of(node);
    List<NodeRows> children = new ArrayList<>();
    NodeInput input = new NodeInput(node, context, children, sources);
    for (PlanNode child : node.children()) {
      if (child.role() == Role.INIT_PLAN) {
        // It runs once, unless it depends on the row for which its owner runs.
        boolean repeats = context.loops() > 1 && SubPlanUse.isCorrelated(child);
        NodeRows initPlan = visit(child, repeats ? context : Context.TOP, sources);
        sources.subPlans().add(initPlan);
        children.add(initPlan);
      } else if (child.isInput()) {
        children.add(visit(child, rule.contextOf(child, input), sources));
      }
    }
    NodeOutput output = rule.rows(input);
    children.replaceAll(child -> rule.corrected(child, input, output));
    NodeRows rows = new NodeRows(node, context.loops(), input.processes(), output, children);
    for (PlanNode child : node.children()) {
      if (child.role() == Role.SUB_PLAN) {
        children.add(visit(child, subPlanContext(rows, child, context), sources));
      }
    }
    return children.size() == rows.children().size()
        ? rows
        : new NodeRows(node, rows.loops(), rows.processes(), output, children);
  }

  private static Context subPlanContext(NodeRows owner, PlanNode subPlan, Context context) {
    if (SubPlanUse.of(owner.node(), subPlan) != SubPlanUse.PER_ROW) {
      return Context.TOP;
    } else if (!SubPlanUse.isInFilter(owner.node(), subPlan)) {
      return context.forEach(owner.rows(), owner);
    }
    double judged = owner.judgedRows();
    double tested =
        Double.isNaN(judged) ? owner.rows() * TESTED_PER_ROW : Math.min(owner.read(), judged);
    return context.forEach(Math.max(owner.rows(), tested), owner);
  }
}
