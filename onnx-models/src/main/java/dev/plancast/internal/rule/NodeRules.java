package dev.plancast.internal.rule;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.SubPlanNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The rule for each kind of node, under PostgreSQL's name for it. */
public final class NodeRules {
  private static final NodeRule UNKNOWN = new PlannedRowsRule();
  private static final Map<String, NodeRule> BY_TYPE = new HashMap<>();

  static {
    add(new TableScanRule(), "Seq Scan", "Index Scan", "Index Only Scan", "Bitmap Heap Scan");
    add(new BitmapRule(), "Bitmap Index Scan", "BitmapAnd", "BitmapOr");
    add(new PlannedRowsRule(), "Tid Scan", "Tid Range Scan", "Sample Scan");
    add(new PlannedRowsRule(), "Table Function Scan", "Named Tuplestore Scan");
    add(new DistributedScanRule(), "Distributed Scan");
    add(new ValuesRule(), "Values Scan");
    add(new FunctionScanRule(), "Function Scan");
    add(new ProjectSetRule(), "ProjectSet");
    add(new SubqueryRule(), "Subquery Scan");
    add(new CteScanRule(), "CTE Scan");
    add(new RecursiveUnionRule(), "Recursive Union");
    add(new WorkTableRule(), "WorkTable Scan");
    add(new NestedLoopRule(), "Nested Loop");
    add(new HashJoinRule(), "Hash Join");
    add(new MergeJoinRule(), "Merge Join");
    add(new HashRule(), "Hash");
    add(new SortRule(), "Sort");
    add(new PassRule(), "Incremental Sort", "LockRows");
    add(new MaterializeRule(), "Materialize");
    add(new MemoizeRule(), "Memoize");
    add(new GatherRule(), "Gather", "Gather Merge");
    add(new GroupRule(), "Aggregate", "Group", "Unique");
    add(new WindowRule(), "WindowAgg");
    add(new SetOperationRule(), "SetOp");
    add(new LimitRule(), "Limit");
    add(new AppendRule(), "Append");
    add(new MergeAppendRule(), "Merge Append");
    add(new ResultRule(), "Result");
    add(new WriteRule(), "Insert", "Update", "Delete", "Merge", "ModifyTable");
  }

  private NodeRules() {}

  /** Returns a node's rule, which for an unknown kind repeats the planner. */
  public static NodeRule of(PlanNode node) {
    return BY_TYPE.getOrDefault(node.type(), UNKNOWN);
  }

  /** Says what in a plan has no rule, if anything. It completes "because". */
  public static Optional<String> unknownPart(Plan plan) {
    List<PlanNode> nodes = plan.nodes();
    for (PlanNode node : nodes) {
      if (!BY_TYPE.containsKey(node.type())) {
        return Optional.of("its plan has a " + node.type() + ", whose work it doesn't show");
      }
    }
    return SubPlanNames.unreadable(nodes)
        .map(name -> "its plan names a sub-plan in an unknown way: " + name);
  }

  private static void add(NodeRule rule, String... types) {
    for (String type : types) {
      BY_TYPE.put(type, rule);
    }
  }
}
