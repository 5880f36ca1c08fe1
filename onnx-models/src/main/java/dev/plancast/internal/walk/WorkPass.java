package dev.plancast.internal.walk;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.plan.SubPlanNames;
import dev.plancast.internal.plan.SubPlanUse;
import dev.plancast.internal.plan.TableStatistics;
import dev.plancast.internal.rule.Demand;
import dev.plancast.internal.rule.NodeRule;
import dev.plancast.internal.rule.NodeRules;
import dev.plancast.internal.rule.NodeRun;
import dev.plancast.internal.work.Guesses;
import dev.plancast.internal.work.NodeExpressions;
import dev.plancast.internal.work.NodeWork;
import dev.plancast.internal.work.PlanTables;
import dev.plancast.internal.work.SubPlanUses;
import dev.plancast.internal.work.WriteCosts;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The way down a plan, as the executor drives it: each node's rule asks its inputs for as many rows
 * as it needs, and its expressions run its sub-plans. For one thread.
 */
final class WorkPass {

  private final TableStatistics statistics;
  private final PlanTables tables;
  private final WriteCosts writes;
  private final Guesses guesses;
  private final SubPlanUses uses = new SubPlanUses();

  WorkPass(TableStatistics statistics, PlanTables tables, WriteCosts writes, Guesses guesses) {
    this.statistics = statistics;
    this.tables = tables;
    this.writes = writes;
    this.guesses = guesses;
  }

  /** Returns the work of a node and of all below it. */
  NodeWork visit(NodeRows node, Demand demand) {
    List<NodeRows> children = node.children();
    for (NodeRows child : children) {
      if (child.node().role() == Role.INIT_PLAN) {
        uses.declare(child);
      }
    }
    NodeRule rule = NodeRules.of(node.node());
    NodeExpressions expressions = new NodeExpressions(node, tables, uses);
    double passes = expressions.oneTimeFilter(demand.runs());
    double runs = demand.runs() * (demand.runs() > 1 ? passes : guesses.once(passes, 1));
    NodeRun run = new NodeRun(node, runs, demand.share(), guesses, uses, writes, statistics);
    double done = rule.done(run);
    double read = rule.read(run, done);
    double made = rule.blocks(node.node()) ? runs * node.rows() : run.given();
    expressions.evaluateAccess(node.child(Role.INNER) == null ? runs : read);
    expressions.evaluate(
        tables.outline(node.node().computed().filter()), read, rule.tested(run, read), run.given());

    expressions.compareKeys(rule.comparisons(run, read));

    NodeWork[] below = new NodeWork[children.size()];
    Iterator<Demand> demands = rule.demands(run, done).iterator();
    for (int i = 0; i < below.length; i++) {
      if (children.get(i).node().isInput()) {
        below[i] = visit(children.get(i), demands.next());
      }
    }
    // A sub-plan is used by the nodes above, and by the sub-plans that are listed after it.
    for (int i = below.length - 1; i >= 0; i--) {
      if (below[i] == null) {
        below[i] = visit(children.get(i), ofSubPlan(node, children.get(i), demand.runs(), done));
      }
    }
    return new NodeWork(
        node,
        runs,
        demand.share(),
        done,
        read,
        made,
        rule.bytesHeld(run),
        rule.pages(run, done),
        expressions.cost(),
        rule.writing(run),
        List.of(below));
  }

  private Demand ofSubPlan(NodeRows owner, NodeRows plan, double runs, double done) {
    PlanNode node = plan.node();
    if (SubPlanNames.isCte(node)) {
      double share = uses.takeCte(node);
      // A CTE that changes rows runs to its end, whether or not it is read.
      return node.operation() == Operation.MODIFY_TABLE
          ? new Demand(1, 1)
          : new Demand(share == 0 ? 0 : plan.loops() > 1 ? runs : 1, share);
    }
    OptionalDouble shown = uses.evaluations(node);
    // An EXISTS stops at its first row, and the planner charges for no more.
    boolean exists = node.planned().width() == 0 || owner.cost() < plan.cost() / 2;
    double taken = exists ? Demand.firstRow(plan) : 1;
    if (node.role() == Role.INIT_PLAN) {
      double reached = shown.orElse(runs);
      return new Demand(
          plan.loops() > 1 ? Math.min(runs, reached) : guesses.once(reached, runs), taken);
    }
    double repeated = plan.loops() > owner.loops() ? runs * done * plan.loops() / owner.loops() : 0;
    return switch (SubPlanUse.of(owner.node(), node)) {
      case UNUSED -> new Demand(0, 1);
      case HASHED -> new Demand(guesses.once(shown.orElse(runs), runs), 1);
      case PER_ROW ->
          new Demand(
              shown.orElse(Math.max(repeated, Math.min(runs, plan.loops()))),
              exists ? taken : untilDecided(owner.node(), plan));
    };
  }

  /**
   * Returns the share of a sub-plan's rows that is compared with a value. A stored one is that of
   * an ALL, which mostly fails early, or of a NOT IN that is too large to hash, which mostly
   * doesn't.
   */
  private double untilDecided(PlanNode owner, NodeRows plan) {
    boolean early =
        plan.node().operation() == Operation.MATERIALIZE
            && !owner.computed().filter().contains("(NOT (");
    return early ? Demand.untilInequalityHolds(plan, guesses) : 1;
  }
}
