package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.Count;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.plan.TableStatistics;
import dev.plancast.internal.work.Guesses;
import dev.plancast.internal.work.SubPlanUses;
import dev.plancast.internal.work.WriteCosts;
import java.util.ArrayList;
import java.util.List;

/**
 * What a rule is given on the way down: a node with its rows, and how much of it is asked for.
 *
 * @param runs how often the node is started
 * @param wanted the share of a run's rows that is asked for
 */
public record NodeRun(
    NodeRows rows,
    double runs,
    double wanted,
    Guesses guesses,
    SubPlanUses uses,
    WriteCosts writes,
    TableStatistics statistics) {
  PlanNode node() {
    return rows.node();
  }

  public List<NodeRows> inputs() {
    List<NodeRows> inputs = new ArrayList<>(rows.children());
    inputs.removeIf(child -> !child.node().isInput());
    return inputs;
  }

  /** Returns the rows that are handed on, over all runs. */
  public double given() {
    return runs * wanted * rows.rows();
  }

  /** Takes the rows that the node drops to be spread evenly, or in the bad case to come first. */
  double doneIfEven() {
    return rows.rows() < rows.read() ? guesses.between(wanted, doneIfDroppedComeFirst()) : wanted;
  }

  double doneIfDroppedComeFirst() {
    return 1 - (1 - wanted) * rows.rows() / rows.read();
  }

  /** Returns 0 for runs that the rows of the first input rule out, unless those may be wrong. */
  double unlessMiscounted() {
    NodeRows first = rows.child(Role.OUTER);
    Count evidence = first == null ? null : first.evidence();
    return runs * guesses.between(0, evidence != null && evidence.exact() ? 0 : 1);
  }
}
