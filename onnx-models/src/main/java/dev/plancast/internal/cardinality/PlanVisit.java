package dev.plancast.internal.cardinality;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** One pass over a plan in the order of its execution, which gives each node to its rule. */
final class PlanVisit {
  private final Plan plan;
  private final Counts counts;
  private final ScanRule scans;
  private final Partitions partitions;
  private final RecursionRule recursion;
  private final FunctionRule functions = new FunctionRule();
  private final Map<String, NodeRows> initPlans = new HashMap<>();

  /** The rows of all rounds of the recursive query that is being visited, where they are known. */
  private @Nullable Count workTable;

  PlanVisit(Plan plan, Samples samples, Counts counts, RecursionRule recursion) {
    this.plan = plan;
    this.counts = counts;
    this.partitions = new Partitions(plan, samples);
    this.scans = new ScanRule(samples, partitions, counts);
    this.recursion = recursion;
  }

  NodeRows visit(PlanNode node, Context context) {
    Count enclosing = workTable;
    List<NodeRows> children = new ArrayList<>();
    for (PlanNode child : node.children()) {
      if (child.role() == Role.INIT_PLAN) {
        NodeRows initPlan = visit(child, SubPlans.initContext(child, context));
        initPlans.put(child.subplan(), initPlan);
        children.add(initPlan);
      } else if (child.role() != Role.SUB_PLAN) {
        NodeRows outer = child.role() == Role.INNER ? NodeRows.first(children, Role.OUTER) : null;
        if (outer != null && node.isRecursiveUnion()) {
          workTable = recursion.rows(outer, child);
          workTable = workTable == null ? CountedRecursion.rows(outer, child) : workTable;
        }
        children.add(visit(child, below(node, outer, context)));
      }
    }
    NodeInput input = new NodeInput(node, context, children);
    NodeOutput output = estimate(input);
    workTable = enclosing;
    if (output.scan() != null) {
      Partitions.Part part = partitions.of(node);
      functions.addScan(part == null ? node.target().alias() : part.alias(), output.scan());
    }
    children.replaceAll(child -> ScanRule.bitmap(child, input, output));
    NodeRows rows = new NodeRows(node, context.loops(), input.processes(), output, children);
    for (PlanNode child : node.children()) {
      if (child.role() == Role.SUB_PLAN) {
        children.add(visit(child, SubPlans.context(rows, child, context)));
      }
    }
    return children.size() == rows.children().size()
        ? rows
        : new NodeRows(node, rows.loops(), rows.processes(), output, children);
  }

  private Context below(PlanNode parent, @Nullable NodeRows outer, Context context) {
    return switch (parent.operation()) {
      case GATHER, GATHER_MERGE -> context.gathered(parent.parallelism().workers());
      case NESTED_LOOP -> outer == null ? context : context.forEach(outer.rows(), outer);
      case MATERIALIZE -> context.withLoops(Math.min(1, context.loops()));
      case MEMOIZE -> context.withLoops(GroupRule.misses(parent, context, counts));
      default -> context;
    };
  }

  private NodeOutput estimate(NodeInput input) {
    PlanNode node = input.node();
    if (node.isRecursiveUnion() || node.isWorkTableScan()) {
      return RecursionRule.estimate(input, workTable);
    }
    return switch (node.operation()) {
      case SEQ_SCAN, INDEX_SCAN, INDEX_ONLY_SCAN, BITMAP_HEAP_SCAN -> scans.estimate(input);
      case SUBQUERY_SCAN -> SubqueryRule.estimate(input, input.outer(), counts);
      case CTE_SCAN ->
          SubqueryRule.estimate(input, initPlans.get("CTE " + node.target().cte()), counts);
      case APPEND, MERGE_APPEND -> AppendRule.estimate(input, partitions);
      case NESTED_LOOP, HASH_JOIN, MERGE_JOIN -> JoinRule.estimate(input, counts);
      case PLAIN_AGGREGATE, SORTED_AGGREGATE, HASHED_AGGREGATE, GROUP, UNIQUE ->
          GroupRule.estimate(input, counts);
      case LIMIT -> LimitRule.estimate(input, isRoot(node) ? plan.limit() : OptionalDouble.empty());
      case HASH, SORT, INCREMENTAL_SORT, MATERIALIZE, MEMOIZE, GATHER, GATHER_MERGE, LOCK_ROWS ->
          PassRule.estimate(input);
      case RESULT, WINDOW ->
          node.conditions().filter().conjuncts().isEmpty()
              ? PassRule.estimate(input)
              : input.scaled();
      case FUNCTION_SCAN -> functions.scan(input);
      case OTHER ->
          node.isProjectSet()
              ? functions.project(input)
              : NodeOutput.of(input.plannedRows(), input.scaled().read());
      default -> input.scaled();
    };
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isRoot(PlanNode node) {
    return node == plan.root();
  }
}
