package dev.plancast.internal.work;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlannerCosts;
import dev.plancast.internal.predicate.Outline;
import java.util.Optional;
import java.util.OptionalDouble;

/** Works out how many of its table's rows a scan reads. */
final class Scans {

  private Scans() {}

  static boolean readsTable(PlanNode node) {
    return node.operation() == Operation.SEQ_SCAN
        || node.operation() == Operation.BITMAP_HEAP_SCAN
        || walksIndex(node);
  }

  static boolean walksIndex(PlanNode node) {
    return node.operation() == Operation.INDEX_SCAN
        || node.operation() == Operation.INDEX_ONLY_SCAN;
  }

  /** Returns the rows that one whole run reads. Without the table's size, only the cost tells. */
  static double wholeRun(NodeRows scan, Outline filter, PlanTables tables) {
    PlanNode node = scan.node();
    boolean wholeIndex = walksIndex(node) && node.conditions().access().conjuncts().isEmpty();
    if (filter.conjuncts().isEmpty()) {
      return scan.table() == null && node.operation() == Operation.SEQ_SCAN
          ? scan.rows()
          : scan.read();
    }
    if (node.operation() != Operation.SEQ_SCAN && !wholeIndex) {
      return scan.read();
    }
    Optional<Table> table = tables.of(node);
    if (table.isPresent()) {
      return wholeIndex
          ? Math.max(scan.read(), table.get().rows() / scan.processes())
          : scan.read();
    }
    boolean hasSubPlans = scan.children().stream().anyMatch(child -> child.loops() > scan.loops());
    double rowCost =
        (wholeIndex ? PlannerCosts.INDEXED_ROW : PlannerCosts.SEQUENTIAL_ROW)
            + ExpressionPrices.plannerCost(filter)
            + (hasSubPlans ? subPlanCost(scan) : 0);
    return Math.max(scan.rows(), scan.cost() / rowCost);
  }

  /**
   * Returns the rows that one whole run tests. What a sequential scan reads is measured by its
   * cost, so that wide rows count for more, while its filter sees each row once.
   */
  static double tested(NodeRows node, double wholeRun, PlanTables tables) {
    return node.node().operation() == Operation.SEQ_SCAN
        ? tables.of(node.node()).map(table -> table.rows() / node.processes()).orElse(wholeRun)
        : wholeRun;
  }

  /** Returns the share of a whole run that is read to find a share of the matching rows. */
  static double done(NodeRows scan, double wholeRun, double wanted, Guesses guesses) {
    if (wanted >= 1 || wholeRun <= scan.rows()) {
      return wanted;
    }
    OptionalDouble sampled = scan.indexRowsRead(wanted * scan.rows());
    if (sampled.isPresent()) {
      return Math.min(1, sampled.getAsDouble() / Math.max(1, scan.read()));
    }
    // At worst, every row that fails the filter comes first.
    return guesses.between(wanted, 1 - (1 - wanted) * scan.rows() / wholeRun);
  }

  private static double subPlanCost(NodeRows scan) {
    double cost = 0;
    for (NodeRows child : scan.children()) {
      if (child.node().role() == PlanNode.Role.SUB_PLAN && child.loops() > scan.loops()) {
        cost +=
            child.cost()
                * (child.node().planned().width() == 0
                    ? 1 / Math.max(1, child.node().planned().rows())
                    : 1);
      }
    }
    return cost;
  }
}
