package dev.plancast.internal.work;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How much of one plan node really runs. Amounts are totals over all runs in one process.
 * Immutable.
 *
 * @param rows what the node would do if all of its rows were asked for
 * @param runs how often it is started
 * @param wanted the share of a run's rows that its consumer takes
 * @param done the share of a run's input that it has read by then
 * @param read the rows that it takes in, from its table or its outer side
 * @param made the rows that it makes, which for a sort are more than it hands on
 * @param bytesHeld the size of what one run keeps, or looks its rows up in
 * @param pages those that it may have to seek on disk
 * @param expressions what it spends on costly expressions and on large values
 * @param writing what it spends on changing rows, and on the foreign keys that this sets off
 */
public record NodeWork(
    NodeRows rows,
    double runs,
    double wanted,
    double done,
    double read,
    double made,
    double bytesHeld,
    double pages,
    HiddenCost expressions,
    HiddenCost writing,
    List<NodeWork> children) {

  public PlanNode node() {
    return rows.node();
  }

  /** Returns how many whole runs the node's work comes to. */
  public double wholeRuns() {
    return runs * done;
  }

  /** Returns the first child with this role. */
  public @Nullable NodeWork child(PlanNode.Role role) {
    for (NodeWork child : children) {
      if (child.node().role() == role) {
        return child;
      }
    }
    return null;
  }

  /** Returns this node and all below it, a parent before its children. */
  public List<NodeWork> nodes() {
    List<NodeWork> nodes = new ArrayList<>();
    gather(nodes);
    return nodes;
  }

  private void gather(List<NodeWork> nodes) {
    nodes.add(this);
    children.forEach(child -> child.gather(nodes));
  }

  /** Returns how far the rows that set the node's time may be off. A whole table's are known. */
  public double uncertainty() {
    NodeWork input = child(PlanNode.Role.OUTER);
    boolean wholeTable = node().operation() == Operation.SEQ_SCAN && done == 1 && rows.loops() <= 1;
    return wholeTable
        ? 0
        : Math.max(rows.uncertainty(), input == null ? 0 : input.rows().uncertainty());
  }
}
