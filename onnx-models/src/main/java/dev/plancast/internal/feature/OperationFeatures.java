package dev.plancast.internal.feature;

import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import java.util.List;

/** The paper's operation feature: one-hot vectors of what a node does, and for whom. */
final class OperationFeatures {

  // Stored models depend on these positions, so they don't follow the order of any enum.
  private static final List<String> NAMES =
      List.of(
          ("SEQ_SCAN INDEX_SCAN INDEX_ONLY_SCAN BITMAP_HEAP_SCAN BITMAP_INDEX_SCAN BITMAP_AND"
                  + " BITMAP_OR SUBQUERY_SCAN CTE_SCAN FUNCTION_SCAN VALUES_SCAN NESTED_LOOP HASH_JOIN"
                  + " MERGE_JOIN HASH MATERIALIZE MEMOIZE SORT INCREMENTAL_SORT PLAIN_AGGREGATE"
                  + " SORTED_AGGREGATE HASHED_AGGREGATE GROUP UNIQUE WINDOW SET_OPERATION LIMIT APPEND"
                  + " MERGE_APPEND GATHER GATHER_MERGE RESULT LOCK_ROWS MODIFY_TABLE OTHER")
              .split(" ", -1));

  private static final int JOINS = NAMES.size();
  private static final int ROLES = JOINS + 3;
  private static final int PARALLEL = ROLES + 3;
  static final int WIDTH = PARALLEL + 2;

  private OperationFeatures() {}

  static void write(PlanNode node, float[] out) {
    int position = NAMES.indexOf(node.operation().name());
    out[position >= 0 ? position : NAMES.indexOf(Operation.OTHER.name())] = 1;
    switch (node.join()) {
      case LEFT, RIGHT, FULL -> out[JOINS] = 1;
      case SEMI, RIGHT_SEMI -> out[JOINS + 1] = 1;
      case ANTI, RIGHT_ANTI -> out[JOINS + 2] = 1;
      case INNER -> {}
    }
    switch (node.role()) {
      case INNER -> out[ROLES] = 1;
      case INIT_PLAN -> out[ROLES + 1] = 1;
      case SUB_PLAN -> out[ROLES + 2] = 1;
      case OUTER -> {}
    }
    out[PARALLEL] = node.parallelism().aware() ? 1 : 0;
    out[PARALLEL + 1] = node.parallelism().partial() ? 1 : 0;
  }
}
