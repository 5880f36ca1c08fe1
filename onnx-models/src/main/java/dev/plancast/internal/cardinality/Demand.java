package dev.plancast.internal.cardinality;

import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;

/** Works out how much of each node's work is left undone by a consumer that stops early. */
public final class Demand {

  private Demand() {}

  /** Tells whether a node reads all of its input before it gives its first row. */
  public static boolean blocks(Operation operation) {
    return switch (operation) {
      case SORT, HASH, HASHED_AGGREGATE, PLAIN_AGGREGATE, BITMAP_INDEX_SCAN, MODIFY_TABLE -> true;
      default -> false;
    };
  }

  /** Tells whether a nested loop leaves its inner side at the first match. */
  public static boolean stopsAtFirstMatch(PlanNode node) {
    return node.operation() == Operation.NESTED_LOOP
        && (node.join() == PlanNode.Join.SEMI || node.join() == PlanNode.Join.ANTI);
  }

  /**
   * Sets the demand of a flow and all below it.
   *
   * @param started the share of the node's loops that start
   * @param wanted the share of a loop's rows that is asked for
   */
  static void spread(Flow flow, double started, double wanted) {
    Operation operation = flow.node.operation();
    // A plan doesn't show whether these two stream, so they are taken not to.
    boolean mayBlock = operation == Operation.WINDOW || operation == Operation.SET_OPERATION;
    double done = blocks(operation) || mayBlock ? 1 : wanted;
    flow.demand = started * done;
    Flow inner = flow.child(Role.INNER);
    for (Flow child : flow.children) {
      Role role = child.node.role();
      if (operation == Operation.MEMOIZE && child.loops > 0) {
        spread(child, Math.min(1, flow.demand * flow.loops / child.loops), 1);
      } else if (role == Role.INIT_PLAN || child.loops < flow.loops) {
        spread(child, 1, role == Role.OUTER ? done : 1);
      } else if (role == Role.SUB_PLAN) {
        spread(child, child.loops > flow.loops ? flow.demand : 1, 1);
      } else if (role == Role.INNER && operation == Operation.NESTED_LOOP) {
        boolean once =
            stopsAtFirstMatch(flow.node)
                && flow.node.conditions().joinFilter().conjuncts().isEmpty();
        spread(child, flow.demand, once ? 1 / Math.max(1, child.rows) : 1);
      } else if (operation == Operation.LIMIT) {
        spread(child, started, done * taken(flow, child));
      } else if (role == Role.OUTER && inner != null && isEmptyHash(flow, inner)) {
        spread(child, started, done / Math.max(1, child.rows));
      } else {
        spread(child, started, done);
      }
    }
  }

  /** Returns the share of its input that a limit takes. Only the cost tells of an OFFSET. */
  private static double taken(Flow limit, Flow input) {
    double startup = input.node.planned().startupCost();
    double running = input.node.planned().totalCost() - startup;
    double skippedShare =
        running > 0 ? (limit.node.planned().startupCost() - startup) / running : 0;
    double skipped = Math.max(0, skippedShare) * input.node.planned().rows();
    return Math.min(1, (Math.max(1, limit.rows) + skipped) / Math.max(1, input.rows));
  }

  private static boolean isEmptyHash(Flow join, Flow inner) {
    return join.node.operation() == Operation.HASH_JOIN
        && join.node.join() == PlanNode.Join.INNER
        && inner.rows == 0;
  }
}
