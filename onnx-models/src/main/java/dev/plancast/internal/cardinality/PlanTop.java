package dev.plancast.internal.cardinality;

import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import org.jspecify.annotations.Nullable;

/** Finds the nodes whose rows an estimate reports. */
public final class PlanTop {

  private PlanTop() {}

  /** Returns the node whose rows the statement returns, or changes. */
  public static PlanNode result(PlanNode root) {
    PlanNode input = input(root);
    return root.operation() == Operation.MODIFY_TABLE && input != null ? input : root;
  }

  /** Returns the node below the aggregates and limits that top the plan, or else its result. */
  public static PlanNode processed(PlanNode root) {
    PlanNode found = result(root);
    PlanNode node = found;
    for (PlanNode below = input(node); below != null; node = below, below = input(node)) {
      switch (node.operation()) {
        case LIMIT, PLAIN_AGGREGATE, SORTED_AGGREGATE, HASHED_AGGREGATE, GROUP -> found = below;
        case SORT, INCREMENTAL_SORT, GATHER, GATHER_MERGE, RESULT, LOCK_ROWS -> {}
        default -> {
          return found;
        }
      }
    }
    return found;
  }

  private static @Nullable PlanNode input(PlanNode node) {
    for (PlanNode child : node.children()) {
      if (child.role() == PlanNode.Role.OUTER) {
        return child;
      }
    }
    return null;
  }
}
