package dev.plancast.training.fit;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Actual;
import dev.plancast.internal.plan.PlanNode.Join;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.rule.NodeRules;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/**
 * Finds the executed nodes whose count is all of their rows, and not a rounded or unfinished one.
 */
final class CompleteCounts {

  /** A mean of loops is rounded to a whole number, which below this many rows is far off. */
  private static final int FEWEST_MEAN_ROWS = 3;

  private CompleteCounts() {}

  static Set<PlanNode> of(NodeRows root) {
    Set<PlanNode> complete = Collections.newSetFromMap(new IdentityHashMap<>());
    gather(root, false, complete);
    return complete;
  }

  private static void gather(NodeRows rows, boolean mayStop, Set<PlanNode> complete) {
    PlanNode node = rows.node();
    Actual actual = node.actual().orElse(null);
    if (actual == null || actual.loops() == 0) {
      return;
    }
    boolean rounded =
        actual.loops() > 1 && actual.rows() < FEWEST_MEAN_ROWS && actual.rows() % 1 == 0;
    boolean alwaysZero =
        node.operation() == Operation.BITMAP_AND
            || node.operation() == Operation.BITMAP_OR
            || node.operation() == Operation.MODIFY_TABLE;
    boolean rescanned = rows.processes() > 1 && actual.loops() > rows.processes() + 1;
    if (!mayStop && !rounded && !alwaysZero && !rescanned) {
      complete.add(node);
    }
    for (NodeRows child : rows.children()) {
      gather(child, (mayStop && !NodeRules.of(node).blocks(node)) || stops(rows, child), complete);
    }
  }

  private static boolean stops(NodeRows parent, NodeRows child) {
    Role role = child.node().role();
    NodeRows inner = parent.child(Role.INNER);
    return role == Role.INIT_PLAN
        || role == Role.SUB_PLAN
        || switch (parent.node().operation()) {
          case LIMIT ->
              actualRows(child) > 0 && actualRows(parent) >= parent.node().planned().rows();
          case MERGE_JOIN -> true;
          case NESTED_LOOP ->
              role == Role.INNER
                  && (parent.node().join() == Join.SEMI || parent.node().join() == Join.ANTI);
          case HASH_JOIN -> role == Role.OUTER && inner != null && actualRows(inner) == 0;
          default -> false;
        };
  }

  private static double actualRows(NodeRows rows) {
    return rows.node().actual().map(Actual::rows).orElse(0.0);
  }
}
