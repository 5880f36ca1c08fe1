package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows that pass through one plan node, worked out before the network has its say. Figures are
 * for one loop of one process, as the planner's are. Unchanged once {@link RowEstimator} returns
 * it.
 */
public final class Flow {

  /** What the planner adds to the cost of a node that a setting has turned off. */
  private static final double DISABLE_COST = 1e10;

  final PlanNode node;
  final List<Flow> children = new ArrayList<>();
  double rows;
  double read;
  double loops;
  double processes = 1;
  double floor;
  double ceiling = Double.POSITIVE_INFINITY;
  int unjudged;
  private double penalty;
  @Nullable Count evidence;
  @Nullable Table table;
  @Nullable Selection selection;
  @Nullable Shape shape;

  Flow(PlanNode node, double loops) {
    this.node = node;
    this.loops = loops;
    this.rows = node.planned().rows();
  }

  public PlanNode node() {
    return node;
  }

  /** Returns the children's flows, in the order in which they were worked out. */
  public List<Flow> children() {
    return children;
  }

  /** Returns the rows that the node would give if all were asked for. */
  public double rows() {
    return rows;
  }

  /** Returns the rows that the node takes in, from its table or its outer side. */
  public double read() {
    return read;
  }

  /** Returns how often one process runs the node. */
  public double loops() {
    return loops;
  }

  /** Returns among how many processes the rows are split, as the planner reckons it. */
  public double processes() {
    return processes;
  }

  /** Brings a number of rows within what the node can possibly give. */
  public double bounded(double estimate) {
    return Math.max(floor, Math.min(ceiling, estimate));
  }

  /** Returns how many of the node's conditions the samples couldn't judge. */
  public int unjudged() {
    return unjudged;
  }

  /** Returns the count behind {@link #rows}, if the samples gave one. */
  public @Nullable Count evidence() {
    return evidence;
  }

  public @Nullable Table table() {
    return table;
  }

  /** Returns the share of the table's sample that passes, or NaN where there is no sample. */
  public double matchFraction() {
    return selection == null ? Double.NaN : selection.share();
  }

  /** Tells whether the table has a sampled row at this position, and that row passes. */
  public boolean matches(int row) {
    return selection != null && row < selection.sample().size() && selection.passes(row);
  }

  /** Returns the first child with this role. */
  public @Nullable Flow child(Role role) {
    for (Flow child : children) {
      if (child.node.role() == role) {
        return child;
      }
    }
    return null;
  }

  /** Returns how far these rows are from the planner's, as a factor. */
  public double ratio() {
    return Math.max(1, rows) / Math.max(1, node.planned().rows());
  }

  /** Returns the planner's cost for one loop of this node and all below it. */
  public double cost() {
    return Math.max(0, node.planned().totalCost() - penalty);
  }

  /**
   * Finds the penalties in this node's cost, by a jump at its start that its inputs don't explain.
   */
  void findPenalty() {
    double inputs = 0;
    for (Flow child : children) {
      penalty += child.penalty;
      inputs += child.cost();
    }
    double startup = node.planned().startupCost() - penalty;
    if (startup >= DISABLE_COST && startup < 1.1 * DISABLE_COST && inputs < 0.1 * DISABLE_COST) {
      penalty += DISABLE_COST;
    }
  }

  /** Returns the planner's cost for one loop of this node, without its children. */
  public double ownCost() {
    double own = cost();
    for (Flow child : children) {
      // A child's loops follow this class's row counts, while its cost follows the planner's.
      Flow outer = child(Role.OUTER);
      double runs =
          child.loops > loops ? child.loops / loops / (outer == null ? 1 : outer.ratio()) : 1;
      own -= child.cost() * runs;
    }
    return Math.max(0, own);
  }
}
