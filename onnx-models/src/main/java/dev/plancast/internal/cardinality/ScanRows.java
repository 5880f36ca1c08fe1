package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.sample.TableSample;
import org.jspecify.annotations.Nullable;

/** Works out the rows of a scan of a table. */
final class ScanRows {

  /** Rows that a sequential scan reads for one unit of cost, with the default cost settings. */
  private static final double ROWS_PER_COST = 40;

  /**
   * The planner is seldom off by this factor on a whole table or a range, so the table has grown.
   */
  private static final double GROWN = 1.3;

  private static final double NOISE = 100;

  private ScanRows() {}

  static void estimate(Flow flow, @Nullable TableSample sample, Site site, Counts counts) {
    PlanNode node = flow.node;
    Table table = flow.table;
    boolean sequential = node.operation() == Operation.SEQ_SCAN;
    flow.read = sequential ? Math.max(flow.rows, flow.cost() * ROWS_PER_COST) : flow.rows;
    if (table == null) {
      return;
    }
    double plannerRows = flow.rows * flow.processes;
    ScanTerms terms = new ScanTerms(node.target().alias(), table, sample);
    terms.add(node.conditions().access());
    Shape fetched = terms.unjudged() == 0 ? terms.shape(plannerRows) : null;
    terms.add(node.conditions().filter());
    if (terms.pinsUniqueKey()) {
      flow.ceiling = 1;
    }
    Shape shape = terms.shape(plannerRows);
    if (shape == null) {
      return;
    }
    flow.selection = shape.members().get(0).selection();
    flow.shape = shape;
    flow.unjudged = terms.unjudged();
    Count count = counts.perLoop(shape, site.outer());
    if (count == null) {
      return;
    }
    boolean grown =
        terms.admitsNewRows() && count.rows() > 0 && plannerRows > GROWN * count.rows() + NOISE;
    if (grown || (flow.unjudged > 0 && count.rows() > plannerRows)) {
      flow.shape = shape.scaled(plannerRows / count.rows());
    } else {
      // New rows have new keys and times, so for those the planner picks between all growth and
      // none.
      double growth = counts.growth(shape);
      boolean uneven =
          growth != 1 && shape.isClosed() && count.rows() > 0 && terms.namesKeyOrTime();
      double share = uneven ? between(1 / growth, 1, plannerRows / count.rows()) : 1;
      flow.shape = share == 1 ? shape : shape.scaled(share);
      flow.rows = share * count.rows() / flow.processes;
      flow.evidence = count.times(share);
    }
    boolean filtered = !node.conditions().filter().conjuncts().isEmpty();
    Count read = filtered ? counts.perLoop(fetched, site.outer()) : null;
    flow.read = Math.max(flow.rows, read == null ? 0 : read.rows() / flow.processes);
  }

  private static double between(double one, double other, double value) {
    return Math.max(Math.min(one, other), Math.min(Math.max(one, other), value));
  }
}
