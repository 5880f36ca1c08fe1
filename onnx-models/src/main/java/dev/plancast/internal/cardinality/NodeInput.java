package dev.plancast.internal.cardinality;

import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a rule is given: a node, where it runs, and the rows of its init plans and inputs.
 * Immutable.
 */
record NodeInput(PlanNode node, Context context, List<NodeRows> children) {

  @Nullable NodeRows outer() {
    return NodeRows.first(children, Role.OUTER);
  }

  @Nullable NodeRows inner() {
    return NodeRows.first(children, Role.INNER);
  }

  double plannedRows() {
    return node.planned().rows();
  }

  /** Returns among how many processes the node's rows are split. */
  double processes() {
    NodeRows outer = outer();
    boolean gathers =
        node.operation() == Operation.GATHER || node.operation() == Operation.GATHER_MERGE;
    if (node.parallelism().aware()) {
      return context.processes();
    }
    return outer == null || gathers ? 1 : outer.processes();
  }

  /** Returns the planner's figure, moved as far as its outer side's has moved. */
  NodeOutput scaled() {
    NodeRows outer = outer();
    return outer == null
        ? NodeOutput.of(plannedRows(), plannedRows())
        : NodeOutput.of(plannedRows() * outer.ratio(), outer.rows());
  }
}
