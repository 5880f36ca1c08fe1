package dev.plancast.internal.rule;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.plan.SubPlanUse;
import dev.plancast.internal.predicate.EvaluationTree;
import java.util.List;

/**
 * What a rule is given to bound a node for all values. Rows are counted over all loops.
 *
 * @param wanted the rows after which each loop is stopped
 */
public record NodeBound(PlanNode node, double loops, double wanted, Walk walk) {
  public static final double NONE = Double.POSITIVE_INFINITY;

  /** Comparing so many elements of an array takes as long as passing a row on. */
  private static final double ELEMENTS_PER_ROW = 10;

  /** The rest of the plan. */
  public interface Walk {
    Plan plan();

    TableBounds tables();

    /** Adds the work of a node and of all below it, and returns its rows. */
    double visit(PlanNode node, double loops, double wanted);

    /**
     * Does the same for a member of an append, which itself adds the partitions that it leaves out.
     */
    double visitMember(PlanNode node, double loops, double wanted);

    /** Returns the most rows of an init plan or a CTE, by its name or that of its result. */
    double rowsOf(String subPlan);

    /** Takes note that a node may stop its input after so many rows. */
    void mayStopAfter(double rows);
  }

  /** Adds the node's inputs, of which all rows are read, and returns those. */
  double allInputs() {
    return inputs(NONE);
  }

  /** Adds inputs that stop when the node does, which they don't if it may drop their rows. */
  double streamedInputs() {
    return inputs(node.hasFilter() ? NONE : wanted);
  }

  double inputs(double wantedOfEach) {
    double rows = 0;
    for (PlanNode input : node.children()) {
      rows += input.role() == Role.OUTER ? walk.visit(input, loops, wantedOfEach) : 0;
    }
    return rows;
  }

  /** Adds the node's own work on so many rows, its sub-plans included, and returns the rows. */
  double handle(double rows) {
    walk.tables().pass(rows);
    runSubPlans(rows);
    return rows;
  }

  void runSubPlans(double rows) {
    String filter = node.computed().filter();
    for (EvaluationTree use :
        filter.contains("ANY (")
            ? EvaluationTree.of(filter).subPlans()
            : List.<EvaluationTree>of()) {
      double elements = walk.rowsOf(use.name());
      // Each row is compared with all of an array. A parameter's name has no rows.
      walk.tables().pass(elements < NONE ? rows * elements / ELEMENTS_PER_ROW : 0);
    }
    for (PlanNode child : node.children()) {
      if (child.role() == Role.SUB_PLAN) {

        walk.visit(child, SubPlanUse.of(node, child) == SubPlanUse.HASHED ? loops : rows, NONE);
      }
    }
  }
}
