package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.Context;
import dev.plancast.internal.cardinality.Count;
import dev.plancast.internal.cardinality.CountedRecursion;
import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A recursive query. Where its rows are counted, the recursive term's are those of all rounds. */
final class RecursiveUnionRule implements NodeRule {
  /** How many rows a table of unknown size is taken to have, if a recursion reaches them all. */
  private static final double UNKNOWN_TABLE_ROWS = 1e6;

  @Override
  public Context contextOf(PlanNode input, NodeInput before) {
    NodeRows first = before.outer();
    if (first == null) {
      return before.context();
    }
    Count sampled = before.sources().recursion().rows(first, input);
    return before
        .context()
        .recursing(sampled == null ? CountedRecursion.rows(first, input) : sampled);
  }

  @Override
  public NodeOutput rows(NodeInput input) {
    NodeRows term = input.inner();
    Count all = term == null ? null : counted(term);
    return all == null
        ? NodeOutput.of(input.plannedRows(), input.scaled().read())
        : NodeOutput.of(all.rows(), all.rows()).from(null, all);
  }

  /**
   * The planner assumes ten rounds whatever the data, so a step that fans out may reach its table.
   */
  @Override
  public List<Demand> demands(NodeRun run, double done) {
    List<Demand> demands = new ArrayList<>();
    for (NodeRows input : run.inputs()) {
      double reachable = run.rows().evidence() == null ? reachable(input) : 0;
      demands.add(
          input.node().role() == Role.OUTER
              ? new Demand(run.runs(), done)
              : new Demand(
                  run.runs()
                      * done
                      * run.guesses().between(1, reachable / Math.max(1, run.rows().rows())),
                  1));
    }
    return demands;
  }

  private static @Nullable Count counted(NodeRows node) {
    Count count = node.node().isWorkTableScan() ? node.evidence() : null;
    for (NodeRows child : node.children()) {
      count = count == null && !child.node().isRecursiveUnion() ? counted(child) : count;
    }
    return count;
  }

  private static double reachable(NodeRows node) {
    Table table = node.table();
    double most =
        !node.node().scansTable() || node.rows() <= 1
            ? 0
            : table == null ? UNKNOWN_TABLE_ROWS : table.rows();
    for (NodeRows child : node.children()) {
      most = Math.max(most, reachable(child));
    }
    return most;
  }
}
