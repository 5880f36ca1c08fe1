package dev.plancast.internal.work;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;

/** The places where PostgreSQL's executor stops asking a node for rows. */
public final class EarlyStops {

  /** Fewer expected rows than this are taken for none. */
  private static final double NO_ROWS = 0.01;

  private EarlyStops() {}

  /** Tells whether a node reads all of its input before it gives its first row. */
  public static boolean blocks(Operation operation) {
    return switch (operation) {
      case SORT,
          HASH,
          HASHED_AGGREGATE,
          PLAIN_AGGREGATE,
          BITMAP_INDEX_SCAN,
          BITMAP_AND,
          BITMAP_OR,
          FUNCTION_SCAN,
          MODIFY_TABLE ->
          true;
      default -> false;
    };
  }

  /** Tells whether a nested loop leaves its inner side at the first match. */
  public static boolean stopsAtFirstMatch(PlanNode node) {
    return node.operation() == Operation.NESTED_LOOP
        && (node.join() == PlanNode.Join.SEMI || node.join() == PlanNode.Join.ANTI);
  }

  /** The planner shows LIMIT 0 as LIMIT 1, so only the statement's own count tells of it. */
  static boolean isLimitZero(NodeRows node) {
    return node.node().operation() == Operation.LIMIT && node.bounded(1) == 0;
  }

  /** Returns the share of its input that a limit takes to give a share of its own rows. */
  static double takenByLimit(NodeRows limit, NodeRows input, double wanted) {
    double taken = Math.max(1, wanted * limit.rows()) + offset(limit, input);
    return Math.min(1, taken / Math.max(1, input.rows()));
  }

  /** Returns the rows that a limit skips. Only its cost before the first row tells of them. */
  static double offset(NodeRows limit, NodeRows input) {
    PlanNode.Planned below = input.node().planned();
    double startup = limit.node().planned().startupCost() - below.startupCost();
    for (NodeRows child : limit.children()) {
      startup -= child.node().role() == Role.INIT_PLAN ? chargedFor(child) : 0;
    }
    double running = below.totalCost() - below.startupCost();
    return running > 0 ? Math.max(0, startup) / running * below.rows() : 0;
  }

  /** Returns the share of a sub-plan's rows that are read: one row, if it is an EXISTS. */
  static double takenOfSubPlan(NodeRows subPlan, NodeRows owner) {
    boolean exists = subPlan.node().planned().width() == 0 || owner.cost() < subPlan.cost() / 2;
    return exists ? firstRow(subPlan) : 1;
  }

  /** Returns the share of its inner side that a nested loop reads for an outer row. */
  static double takenOfInner(NodeRows join, NodeRows inner) {
    NodeRows outer = join.child(Role.OUTER);
    if (outer == null || !stopsAtFirstMatch(join.node())) {
      return 1;
    }
    if (join.node().conditions().joinFilter().conjuncts().isEmpty()) {
      return firstRow(inner);
    }
    double kept = Math.min(1, join.rows() / Math.max(1, outer.rows()));
    double matched = join.node().join() == PlanNode.Join.SEMI ? kept : 1 - kept;
    // A row that has a match finds it halfway, on average.
    return 1 - matched / 2;
  }

  /**
   * Returns the share of one side that a merge join reads before the other side ends. The planner
   * knows both ranges of keys, and charges for no more.
   */
  static double takenByMerge(NodeRows join, NodeRows side) {
    double running = side.node().planned().totalCost() - side.node().planned().startupCost();
    double charged = join.node().planned().totalCost() - side.node().planned().startupCost();
    for (NodeRows other : join.children()) {
      charged -= other.equals(side) || other.cost() > side.cost() ? 0 : other.cost();
    }
    return charged < running ? Math.max(firstRow(side), charged / running) : 1;
  }

  /** Tells whether a hash join can end without reading one side, because the other is empty. */
  static boolean skipsSide(NodeRows join, NodeRows side) {
    PlanNode.Join type = join.node().join();
    NodeRows outer = join.child(Role.OUTER);
    NodeRows hash = join.child(Role.INNER);
    if (outer == null || hash == null || type == PlanNode.Join.FULL) {
      return false;
    }
    boolean keepsOuter = type == PlanNode.Join.LEFT || type == PlanNode.Join.ANTI;
    boolean keepsInner = type == PlanNode.Join.RIGHT || type == PlanNode.Join.RIGHT_ANTI;
    // The executor looks for a first outer row before it builds the table, if that is cheap.
    boolean outerIsEmpty =
        outer.rows() < NO_ROWS
            && !keepsInner
            && !join.node().parallelism().aware()
            && (keepsOuter || outer.node().planned().startupCost() < hash.cost());
    return side.equals(hash) ? outerIsEmpty : !outerIsEmpty && !keepsOuter && hash.rows() < NO_ROWS;
  }

  static double firstRow(NodeRows node) {
    return 1 / Math.max(1, node.rows());
  }

  private static double chargedFor(NodeRows initPlan) {
    PlanNode.Planned planned = initPlan.node().planned();
    return planned.width() == 0 ? planned.startupCost() : planned.totalCost();
  }
}
