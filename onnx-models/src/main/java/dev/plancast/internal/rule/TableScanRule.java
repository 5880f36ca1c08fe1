package dev.plancast.internal.rule;

import dev.plancast.internal.cardinality.NodeInput;
import dev.plancast.internal.cardinality.NodeOutput;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlannerCosts;
import dev.plancast.internal.plan.TableStatistics;
import dev.plancast.internal.predicate.Expression;
import dev.plancast.internal.predicate.Predicate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;

/** A scan of a table: of all of it, along an index, or of the rows in a bitmap. */
final class TableScanRule implements NodeRule {
  /** From this correlation on, a column's values are taken to rise or fall along the table. */
  private static final double ORDERED = 0.9;

  /** A page that is read in sequence takes this share of the time of one that is sought. */
  private static final double SEQUENTIAL_SHARE = 0.1;

  /** The planner's default charge for a page that is sought. */
  private static final double RANDOM_PAGE_COST = 4;

  @Override
  public NodeOutput rows(NodeInput input) {
    return input.sources().scans().estimate(input);
  }

  /** A bitmap index scan gives the rows that the heap scan above it was found to read. */
  @Override
  public NodeRows corrected(NodeRows input, NodeInput all, NodeOutput output) {
    if (input.node().operation() != Operation.BITMAP_INDEX_SCAN || output.evidence() == null) {
      return input;
    }
    double rows = output.read() * all.processes();
    NodeOutput counted = NodeOutput.of(rows, rows).from(null, output.evidence());
    return new NodeRows(input.node(), input.loops(), input.processes(), counted, input.children());
  }

  @Override
  public double done(NodeRun run) {
    NodeRows scan = run.rows();
    if (run.wanted() >= 1 || scan.read() <= scan.rows()) {
      return run.wanted();
    }
    OptionalDouble sampled = scan.indexRowsRead(run.wanted() * scan.rows());
    if (sampled.isPresent()) {
      return Math.min(1, sampled.getAsDouble() / Math.max(1, scan.read()));
    }
    return matchesComeLast(run) ? run.doneIfDroppedComeFirst() : run.doneIfEven();
  }

  /** The planner's cost is mostly that of the pages, as if none were in memory. */
  @Override
  public double pages(NodeRun run, double done) {
    NodeRows scan = run.rows();
    if (run.node().operation() == Operation.SEQ_SCAN) {
      double pages = Math.max(scan.ownCost() / 2, scan.ownCost() - PlannerCosts.ROW * scan.read());
      return Math.min(1, run.runs() * done) * scan.processes() * pages * SEQUENTIAL_SHARE;
    }
    double pages =
        Math.min(scan.read(), scan.ownCost() * Math.max(1, scan.ratio()) / RANDOM_PAGE_COST);
    // Each search also needs a leaf of its index.
    return run.runs() * scan.processes() * (1 + done * pages);
  }

  /**
   * Tells whether {@code pg_stats} shows that a range in the filter lies at the far end of the
   * scan.
   */
  private static boolean matchesComeLast(NodeRun run) {
    PlanNode scan = run.node();
    Table table = run.rows().table();
    double direction = scan.operation() == Operation.SEQ_SCAN ? 1 : 0;
    for (Table.Index index : table == null ? List.<Table.Index>of() : table.indexes()) {
      if (index.name().equals(scan.target().index()) && !index.columns().isEmpty()) {
        direction = order(run, index.columns().get(0)) * (scan.target().backward() ? -1 : 1);
      }
    }
    Map<String, Set<Double>> sides = new HashMap<>();
    for (Predicate term : scan.conditions().filter().conjuncts()) {
      if (term instanceof Predicate.Comparison range
          && range.left() instanceof Expression.Column column
          && !range.operator().isEquality()
          && !range.operator().isPattern()) {
        double above = range.operator().symbol().startsWith(">") ? 1 : -1;
        sides
            .computeIfAbsent(column.name(), name -> new HashSet<>())
            .add(above * direction * order(run, column.name()));
      }
    }
    // A range with two ends may lie anywhere.
    return sides.containsValue(Set.of(1.0));
  }

  /** Returns 1 for a column that rises along the table, -1 for one that falls, and otherwise 0. */
  private static double order(NodeRun run, String column) {
    double correlation =
        run.statistics()
            .column(run.node().target(), column)
            .map(TableStatistics.OfColumn::correlation)
            .orElse(0.0);
    return Math.abs(correlation) < ORDERED ? 0 : Math.signum(correlation);
  }

  @Override
  public double bound(NodeBound bound) {
    TableBounds.Scanned scanned =
        bound.walk().tables().scan(bound.node(), bound.loops(), bound.wanted());
    bound.runSubPlans(scanned.read());
    return scanned.returned();
  }
}
