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
public record NodeInput(
    PlanNode node, Context context, List<NodeRows> children, RowSources sources) {

  public @Nullable NodeRows outer() {
    return NodeRows.first(children, Role.OUTER);
  }

  public @Nullable NodeRows inner() {
    return NodeRows.first(children, Role.INNER);
  }

  public double plannedRows() {
    return node.planned().rows();
  }

  /** Returns among how many processes the node's rows are split. */
  public double processes() {
    NodeRows outer = outer();
    boolean gathers =
        node.operation() == Operation.GATHER || node.operation() == Operation.GATHER_MERGE;
    if (node.parallelism().aware()) {
      return context.processes();
    }
    return outer == null || gathers ? 1 : outer.processes();
  }

  /** Returns the planner's figure, moved as far as its outer side's has moved. */
  public NodeOutput scaled() {
    NodeRows outer = outer();
    return outer == null
        ? NodeOutput.of(plannedRows(), plannedRows())
        : NodeOutput.of(plannedRows() * outer.ratio(), outer.rows());
  }

  /** Returns the figures of a node that gives all the rows that it takes, such as a sort. */
  public NodeOutput passed() {
    NodeRows outer = outer();
    if (outer == null) {
      return scaled();
    }
    double gathered = outer.processes() / processes();
    double rows = outer.evidence() == null ? scaled().rows() : outer.rows() * gathered;
    return NodeOutput.of(rows, rows)
        .from(outer.shape(), outer.evidence())
        .within(
            outer.processes() > 1 ? 0 : outer.output().floor(),
            gathered > 1 ? Double.POSITIVE_INFINITY : outer.output().ceiling());
  }
}
