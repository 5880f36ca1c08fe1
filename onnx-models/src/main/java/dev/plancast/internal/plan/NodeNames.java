package dev.plancast.internal.plan;

import dev.plancast.internal.plan.PlanNode.Join;
import dev.plancast.internal.plan.PlanNode.Role;
import org.jspecify.annotations.Nullable;

/** What PostgreSQL's names in a plan stand for. */
final class NodeNames {

  private NodeNames() {}

  static Operation operation(String type, String strategy) {
    return switch (type) {
      case "Seq Scan" -> Operation.SEQ_SCAN;
      case "Index Scan" -> Operation.INDEX_SCAN;
      case "Index Only Scan" -> Operation.INDEX_ONLY_SCAN;
      case "Bitmap Heap Scan" -> Operation.BITMAP_HEAP_SCAN;
      case "Bitmap Index Scan" -> Operation.BITMAP_INDEX_SCAN;
      case "BitmapAnd" -> Operation.BITMAP_AND;
      case "BitmapOr" -> Operation.BITMAP_OR;
      case "Subquery Scan" -> Operation.SUBQUERY_SCAN;
      case "CTE Scan" -> Operation.CTE_SCAN;
      case "Function Scan" -> Operation.FUNCTION_SCAN;
      case "Values Scan" -> Operation.VALUES_SCAN;
      case "Nested Loop" -> Operation.NESTED_LOOP;
      case "Hash Join" -> Operation.HASH_JOIN;
      case "Merge Join" -> Operation.MERGE_JOIN;
      case "Hash" -> Operation.HASH;
      case "Materialize" -> Operation.MATERIALIZE;
      case "Memoize" -> Operation.MEMOIZE;
      case "Sort" -> Operation.SORT;
      case "Incremental Sort" -> Operation.INCREMENTAL_SORT;
      case "Aggregate" -> aggregate(strategy);
      case "Group" -> Operation.GROUP;
      case "Unique" -> Operation.UNIQUE;
      case "WindowAgg" -> Operation.WINDOW;
      case "SetOp" -> Operation.SET_OPERATION;
      case "Limit" -> Operation.LIMIT;
      case "Append" -> Operation.APPEND;
      case "Merge Append" -> Operation.MERGE_APPEND;
      case "Gather" -> Operation.GATHER;
      case "Gather Merge" -> Operation.GATHER_MERGE;
      case "Result" -> Operation.RESULT;
      case "LockRows" -> Operation.LOCK_ROWS;
      case "ModifyTable" -> Operation.MODIFY_TABLE;
      default -> Operation.OTHER;
    };
  }

  static Role role(String relationship) {
    return switch (relationship) {
      case "Inner" -> Role.INNER;
      case "InitPlan" -> Role.INIT_PLAN;
      case "SubPlan" -> Role.SUB_PLAN;
      default -> Role.OUTER;
    };
  }

  static @Nullable Join join(String type) {
    return switch (type) {
      case "Left" -> Join.LEFT;
      case "Right" -> Join.RIGHT;
      case "Full" -> Join.FULL;
      case "Semi" -> Join.SEMI;
      case "Anti" -> Join.ANTI;
      case "Right Semi" -> Join.RIGHT_SEMI;
      case "Right Anti" -> Join.RIGHT_ANTI;
      case "", "Inner" -> Join.INNER;
      default -> null;
    };
  }

  private static Operation aggregate(String strategy) {
    return switch (strategy) {
      case "Sorted" -> Operation.SORTED_AGGREGATE;
      case "Hashed", "Mixed" -> Operation.HASHED_AGGREGATE;
      default -> Operation.PLAIN_AGGREGATE;
    };
  }
}
