package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.plan.PlannerCosts;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The rows that pass through one plan node, before the network corrects them. Figures are for one
 * loop of one process, as the planner's are. Immutable.
 */
public final class NodeRows {
  /**
   * A real cost is taken to stay below this, where it comes on top of a disabled node's penalty.
   */
  private static final double MOST_BESIDE_PENALTY = PlannerCosts.DISABLED / 10;

  /** The {@link #uncertainty} of a figure that is the planner's, which is often 3 times off. */
  private static final double PLANNER_UNCERTAINTY = 1;

  private final PlanNode node;
  private final double loops;
  private final double processes;
  private final NodeOutput output;
  private final List<NodeRows> children;
  private final double penalty;

  public NodeRows(
      PlanNode node, double loops, double processes, NodeOutput output, List<NodeRows> children) {
    this.node = node;
    this.loops = loops;
    this.processes = processes;
    this.output = output;
    this.children = List.copyOf(children);
    this.penalty = penalty(node, children);
  }

  public PlanNode node() {
    return node;
  }

  /** Returns the children: init plans and inputs in the plan's order, and then sub-plans. */
  public List<NodeRows> children() {
    return children;
  }

  /** Returns the first child with this role. */
  public @Nullable NodeRows child(Role role) {
    return first(children, role);
  }

  /** Returns the rows that the node would give if all were asked for. */
  public double rows() {
    return bounded(Math.min(Context.MOST_ROWS, output.rows()));
  }

  /** Returns the rows that the node takes in, from its table or its outer side. */
  public double read() {
    return output.read();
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
    return Math.max(output.floor(), Math.min(output.ceiling(), estimate));
  }

  /** Returns how many of the node's conditions the samples couldn't judge. */
  public int unjudged() {
    return output.unjudged();
  }

  /** Returns the count behind {@link #rows}, if the samples gave one. */
  public @Nullable Count evidence() {
    return output.evidence();
  }

  /** Returns about how far the logarithm of {@link #rows} may be off: 0 if exact, at most 1.5. */
  public double uncertainty() {
    Count count = output.evidence();
    if (output.ceiling() <= 1) {
      return 0;
    }
    if (count != null) {
      return Math.max(count.uncertainty(), unjudged() > 0 ? PLANNER_UNCERTAINTY : 0);
    }
    double ofInputs = children.isEmpty() || unjudged() > 0 ? PLANNER_UNCERTAINTY : 0;
    for (NodeRows child : children) {
      ofInputs = Math.max(ofInputs, child.uncertainty());
    }
    return ofInputs;
  }

  /** Returns the table or partition that a scan reads, if the model knows it or its root. */
  public @Nullable Table table() {
    return output.scan() == null ? null : output.scan().table();
  }

  /** Returns the share of the table that passes, or NaN where there is no sample. */
  public double matchFraction() {
    MatchingRows selection = selection();
    return selection == null ? Double.NaN : selection.share();
  }

  /** Tells whether the table has a sampled row at this position, and that row passes. */
  public boolean matches(int row) {
    MatchingRows selection = selection();
    return selection != null && row < selection.sample().size() && selection.passes(row);
  }

  /**
   * Returns how many rows a scan reads until so many have passed its filter, if the sampled rows in
   * the scan's order show it.
   */
  public OptionalDouble indexRowsRead(double wanted) {
    IndexOrder order = output.scan() == null ? null : output.scan().order().get();
    return order == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(read() * order.shareRead(wanted / Math.max(1e-9, rows())));
  }

  /** Returns how far these rows are from the planner's, as a factor. */
  public double ratio() {
    return Math.max(1, rows()) / Math.max(1, node.planned().rows());
  }

  /** Returns the planner's cost for one loop of this node and all below it. */
  public double cost() {
    return Math.max(0, node.planned().totalCost() - penalty);
  }

  /** Returns the planner's cost for one loop of this node, without its children. */
  public double ownCost() {
    NodeRows outer = child(Role.OUTER);
    if (child(Role.SUB_PLAN) != null) {
      // The planner charges a sub-plan for every row, whether or not it is reached or hashed.
      double rows = outer == null ? read() : outer.node.planned().rows();
      return Math.min(cost(), rows * PlannerCosts.SEQUENTIAL_ROW);
    }
    double own = cost();
    for (NodeRows child : children) {
      // A child's loops follow this class's row counts, while its cost follows the planner's.
      double runs =
          child.loops > loops ? child.loops / loops / (outer == null ? 1 : outer.ratio()) : 1;
      own -= child.cost() * runs;
    }
    return Math.max(0, own);
  }

  public NodeOutput output() {
    return output;
  }

  public @Nullable LogicalPlan shape() {
    return output.shape();
  }

  @Nullable MatchingRows selection() {
    return output.scan() == null ? null : output.scan().selection();
  }

  public static @Nullable NodeRows first(List<NodeRows> nodes, Role role) {
    for (NodeRows candidate : nodes) {
      if (candidate.node.role() == role) {
        return candidate;
      }
    }
    return null;
  }

  /** Returns what disabled nodes add to a node's cost. It shows as a jump in the startup cost. */
  static double penalty(PlanNode node, List<NodeRows> children) {
    double inherited = 0;
    double inputs = 0;
    for (NodeRows child : children) {
      if (child.node.role() != Role.SUB_PLAN) {
        inherited += child.penalty;
        inputs += child.cost();
      }
    }
    double startup = node.planned().startupCost() - inherited;
    boolean disabled =
        startup >= PlannerCosts.DISABLED
            && startup < PlannerCosts.DISABLED + MOST_BESIDE_PENALTY
            && inputs < MOST_BESIDE_PENALTY;
    return inherited + (disabled ? PlannerCosts.DISABLED : 0);
  }

  /** Returns the rows that pass those of a scan's conditions which its sample can judge, or NaN. */
  public double judgedRows() {
    MatchingRows selection = selection();
    return selection == null ? Double.NaN : selection.rows();
  }
}
