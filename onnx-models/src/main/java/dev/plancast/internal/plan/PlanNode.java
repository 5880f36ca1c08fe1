package dev.plancast.internal.plan;

import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One node of a plan. Immutable. A name that the plan leaves out is empty.
 *
 * @param type PostgreSQL's name for the node, such as {@code Hash Join} or {@code Update}
 * @param subplan the {@code Subplan Name}, such as {@code CTE recent} or {@code SubPlan 1}
 * @param keys the group, sort or cache keys, without their sort order
 * @param actual what execution added, which estimating never reads
 */
public record PlanNode(
    Operation operation,
    String type,
    Role role,
    String subplan,
    Target target,
    Join join,
    Parallelism parallelism,
    Conditions conditions,
    List<Expression> keys,
    Computed computed,
    Planned planned,
    Optional<Actual> actual,
    List<PlanNode> children) {

  /** Returns this node with other figures of the planner's, over other children. */
  public PlanNode with(Planned figures, List<PlanNode> inputs) {
    return new PlanNode(
        operation,
        type,
        role,
        subplan,
        target,
        join,
        parallelism,
        conditions,
        keys,
        computed,
        figures,
        actual,
        inputs);
  }

  /** Returns the first child with this role. */
  public @Nullable PlanNode child(Role wanted) {
    for (PlanNode child : children) {
      if (child.role == wanted) {
        return child;
      }
    }
    return null;
  }

  /** Tells whether it gives rows to its parent, and not a value to an expression. */
  public boolean isInput() {
    return role == Role.OUTER || role == Role.INNER;
  }

  public boolean hasFilter() {
    return !conditions.filter().conjuncts().isEmpty();
  }

  public boolean scansTable() {
    return operation == Operation.SEQ_SCAN
        || operation == Operation.BITMAP_HEAP_SCAN
        || walksIndex();
  }

  public boolean walksIndex() {
    return operation == Operation.INDEX_SCAN || operation == Operation.INDEX_ONLY_SCAN;
  }

  public boolean isRecursiveUnion() {
    return type.equals("Recursive Union");
  }

  public boolean isWorkTableScan() {
    return type.equals("WorkTable Scan");
  }

  /** Tells whether the node calls set-returning functions in its select list. */
  public boolean isProjectSet() {
    return type.equals("ProjectSet");
  }

  /** Tells whether this node, or one below it, passes a test. */
  public boolean anyMatch(java.util.function.Predicate<PlanNode> test) {
    boolean found = test.test(this);
    for (int i = 0; !found && i < children.size(); i++) {
      found = children.get(i).anyMatch(test);
    }
    return found;
  }

  /** How a node serves its parent. The root, a member of an append and a subquery are OUTER. */
  public enum Role {
    OUTER,
    INNER,
    INIT_PLAN,
    SUB_PLAN
  }

  /** A join's type. Every other node is INNER. */
  public enum Join {
    INNER,
    LEFT,
    RIGHT,
    FULL,
    SEMI,
    ANTI,
    RIGHT_SEMI,
    RIGHT_ANTI
  }

  /**
   * What a node reads or changes. Only a verbose plan names the schema.
   *
   * @param backward whether it walks its index against the index's order
   */
  public record Target(
      String schema, String relation, String alias, String index, String cte, boolean backward) {}

  /**
   * What a node computes, as printed. Only a verbose plan shows the first two.
   *
   * @param output the select list, with commas between its items
   * @param call the function that a function scan reads, with its arguments
   * @param access the index, recheck, TID, hash or merge condition
   * @param filter the join filter and the filter, in the order in which they are tested
   * @param runCondition what ends a window node's partition early
   * @param groupingSets how many an aggregate has, and otherwise 1
   */
  public record Computed(
      String output,
      String call,
      String access,
      String oneTimeFilter,
      String filter,
      String runCondition,
      int groupingSets) {}

  /**
   * A node's part in a parallel plan.
   *
   * @param aware whether the processes split its rows among them
   * @param partial whether it is the first stage of a split aggregate
   * @param workers the workers planned, at a gather
   * @param tasks the shards that a distributed scan reads, of which it may show only one
   */
  public record Parallelism(boolean aware, boolean partial, int workers, int tasks) {}

  /**
   * A node's conditions, each {@link Predicate.And#TRUE} when absent.
   *
   * @param access the index, recheck, TID, hash or merge condition
   * @param joinFilter the rest of a join's own condition
   * @param filter what is applied last, a one-time filter included
   */
  public record Conditions(Predicate access, Predicate joinFilter, Predicate filter) {}

  /** The planner's figures, for one loop of one process. All are finite and not negative. */
  public record Planned(double startupCost, double totalCost, double rows, double width) {}

  /**
   * What a run measured.
   *
   * @param rows the average over the loops
   * @param millis the average total time of a loop, or NaN with timing off
   */
  public record Actual(double rows, double loops, double millis) {}
}
