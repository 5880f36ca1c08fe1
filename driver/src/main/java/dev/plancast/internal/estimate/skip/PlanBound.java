package dev.plancast.internal.estimate.skip;

import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanNode.Join;
import dev.plancast.internal.plan.PlanNode.Role;
import dev.plancast.internal.predicate.Predicate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The work that a plan does for the worst of the values that it is assumed to get, or for average
 * ones. Each kind of node has one rule, and a node without a rule makes the work infinite. Rows are
 * counted over all loops. For one thread.
 */
final class PlanBound {
  private static final double UNBOUNDED = Double.POSITIVE_INFINITY;

  /** A plan prints its costs to a hundredth. */
  private static final double COST_STEP = 0.01;

  private final Plan plan;
  private final WorkTotals totals = new WorkTotals();
  private final IndexSearches searches;
  private final ScanBound scans;
  private final Map<String, Double> rowsOfCtes = new HashMap<>();
  private final double returnedRows;

  /** The fewest rows after which a LIMIT or a subquery may stop its input. */
  private double earliestStop = UNBOUNDED;

  PlanBound(Plan plan, Map<String, NamedTable> tables, Assumptions assumptions, boolean worst) {
    this.plan = plan;
    this.searches = new IndexSearches(assumptions, worst);
    this.scans = new ScanBound(tables, assumptions, searches, totals, worst);
    this.returnedRows = rows(plan.root(), 1, UNBOUNDED);
  }

  WorkTotals totals() {
    return totals;
  }

  /** Returns the rows that are returned, or changed. */
  double rows() {
    return Math.max(returnedRows, totals.changedRows());
  }

  /** Tells whether a search may be expected to find more rows than the statement wants. */
  boolean stopsEarly() {
    return searches.mostExpected() > earliestStop;
  }

  /**
   * Adds a node's work, and returns its rows.
   *
   * @param wanted the rows after which each loop is stopped
   */
  private double rows(PlanNode node, double loops, double wanted) {
    double rows = rowsWithoutPruned(node, loops, wanted);
    return ScanBound.isScan(node)
        ? rows + scans.prunedPartitions(List.of(node), loops, wanted)
        : rows;
  }

  private double rowsWithoutPruned(PlanNode node, double loops, double wanted) {
    runSubqueries(node, Role.INIT_PLAN, loops);
    if (ScanBound.isScan(node)) {
      ScanBound.Scanned scanned = scans.scan(node, loops, wanted);
      runSubqueries(node, Role.SUB_PLAN, scanned.read());
      return scanned.returned();
    }
    double passed = hasFilter(node) ? UNBOUNDED : wanted;
    double handled =
        switch (node.operation()) {
          case NESTED_LOOP -> nestedLoop(node, loops, passed);
          case HASH_JOIN, MERGE_JOIN -> join(node, loops);
          case APPEND, MERGE_APPEND -> append(node, loops, wanted);
          case LIMIT -> limit(node, loops);
          case MODIFY_TABLE -> modify(node, loops);
          case RESULT -> result(node, loops, passed);
          case SUBQUERY_SCAN, LOCK_ROWS -> inputs(node, loops, passed);
          case VALUES_SCAN -> loops * node.planned().rows();
          case CTE_SCAN -> loops * rowsOfCtes.getOrDefault("CTE " + node.target().cte(), UNBOUNDED);
          case HASH, MATERIALIZE, MEMOIZE, SORT, INCREMENTAL_SORT, GATHER, GATHER_MERGE ->
              inputs(node, loops, UNBOUNDED);
          case PLAIN_AGGREGATE, SORTED_AGGREGATE, HASHED_AGGREGATE, GROUP, UNIQUE, WINDOW ->
              inputs(node, loops, UNBOUNDED);
          default -> UNBOUNDED;
        };
    totals.pass(handled);
    runSubqueries(node, Role.SUB_PLAN, handled);
    return node.operation() == Operation.PLAIN_AGGREGATE ? loops : handled;
  }

  private void runSubqueries(PlanNode node, Role role, double loops) {
    for (PlanNode child : children(node, role)) {
      double rows = rows(child, loops, UNBOUNDED);
      if (child.subplan().startsWith("CTE ")) {
        rowsOfCtes.put(child.subplan(), rows);
      } else {
        // EXISTS stops at the first row.
        earliestStop = 1;
      }
    }
  }

  private double inputs(PlanNode node, double loops, double wanted) {
    double rows = 0;
    for (PlanNode input : children(node, Role.OUTER)) {
      rows += rows(input, loops, wanted);
    }
    return rows;
  }

  /**
   * A Result with a filter and no input replaces a scan whose conditions contradict each other.
   * Other values may bring the scan back.
   */
  private double result(PlanNode node, double loops, double wanted) {
    if (!children(node, Role.OUTER).isEmpty()) {
      return inputs(node, loops, wanted);
    }
    return hasFilter(node) && node.children().isEmpty() ? UNBOUNDED : loops;
  }

  private double append(PlanNode node, double loops, double wanted) {
    List<PlanNode> members = children(node, Role.OUTER);
    List<PlanNode> partitions = members.stream().filter(ScanBound::isScan).toList();
    double rows = partitions.isEmpty() ? 0 : scans.prunedPartitions(partitions, loops, wanted);
    for (PlanNode member : members) {
      rows += rowsWithoutPruned(member, loops, wanted);
    }
    return members.isEmpty() ? UNBOUNDED : rows;
  }

  private double modify(PlanNode node, double loops) {
    double rows = inputs(node, loops, UNBOUNDED);
    totals.change(rows);
    if (node.type().equals("Delete") && rows < UNBOUNDED) {
      List<PlanNode> inputs = children(node, Role.OUTER);
      scans.delete(node, inputs.size() == 1 ? inputs.get(0) : node, rows);
    }
    return rows;
  }

  /**
   * A plan prints neither count nor offset, but its costs show which share of the input they take.
   */
  private double limit(PlanNode node, double loops) {
    PlanNode input = children(node, Role.OUTER).get(0);
    PlanNode.Planned own = node.planned();
    PlanNode.Planned whole = input.planned();
    double count = node.equals(plan.root()) ? plan.limit().orElse(UNBOUNDED) : UNBOUNDED;
    double wanted = UNBOUNDED;
    if (count < UNBOUNDED && own.startupCost() == whole.startupCost()) {
      wanted = count;
    } else if (own.totalCost() + COST_STEP < whole.totalCost()) {
      double share =
          (own.totalCost() + COST_STEP - whole.startupCost())
              / (whole.totalCost() - whole.startupCost());
      wanted = Math.max(own.rows(), Math.ceil(share * whole.rows()));
    }
    earliestStop = Math.min(earliestStop, wanted < UNBOUNDED ? wanted : 1);
    double rows = rows(input, loops, Math.max(1, wanted));
    return Math.min(rows, loops * Math.max(1, Math.min(count, wanted)));
  }

  private double nestedLoop(PlanNode node, double loops, double wanted) {
    PlanNode inner = children(node, Role.INNER).get(0);
    // Only a left join is sure to pass on each outer row.
    double outer = inputs(node, loops, node.join() == Join.LEFT ? wanted : UNBOUNDED);
    double pairs = rows(inner, outer, UNBOUNDED);
    runSubqueries(node, Role.SUB_PLAN, pairs);
    return node.join() == Join.SEMI || node.join() == Join.ANTI
        ? outer
        : Math.max(outer, Math.min(pairs, matches(node, inner, outer)));
  }

  private double join(PlanNode node, double loops) {
    PlanNode outerSide = children(node, Role.OUTER).get(0);
    PlanNode innerSide = children(node, Role.INNER).get(0);
    double outer = rows(outerSide, loops, UNBOUNDED);
    double inner = rows(innerSide, loops, UNBOUNDED);
    double matches =
        Math.min(
            outer * inner / loops,
            Math.min(matches(node, innerSide, outer), matches(node, outerSide, inner)));
    return switch (node.join()) {
      case INNER -> matches;
      case LEFT -> matches + outer;
      case RIGHT -> matches + inner;
      case FULL -> matches + outer + inner;
      case SEMI, ANTI -> outer;
      case RIGHT_SEMI, RIGHT_ANTI -> inner;
    };
  }

  /** Returns how many rows of one side match so many of the other, if that side is one table. */
  private double matches(PlanNode join, PlanNode side, double rows) {
    return switch (side.operation()) {
      case HASH, MATERIALIZE, MEMOIZE, SORT ->
          matches(join, children(side, Role.OUTER).get(0), rows);
      default -> {
        List<Predicate> terms = new ArrayList<>(join.conditions().access().conjuncts());
        terms.addAll(join.conditions().joinFilter().conjuncts());
        yield ScanBound.isScan(side) ? scans.matches(side, terms, rows) : UNBOUNDED;
      }
    };
  }

  private static boolean hasFilter(PlanNode node) {
    return !node.conditions().filter().conjuncts().isEmpty();
  }

  private static List<PlanNode> children(PlanNode node, Role role) {
    return node.children().stream().filter(child -> child.role() == role).toList();
  }
}
