package dev.plancast.internal.feature;

import dev.plancast.internal.cardinality.Count;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.work.NodeWork;

/**
 * A node's numeric features, each scaled to about the range of 0 to 2. Stored models depend on
 * their order: the planner's, the samples', and then the same two groups as version 2 added them.
 */
final class NumericFeatures {

  static final int PLANNER = 14;
  static final int COUNTS = 8;
  private static final int MORE_PLANNER = 4;
  private static final int MORE_COUNTS = 2;

  /**
   * Features are rounded to so many steps a unit, which for a count is a factor of 1.65. They only
   * choose prices, and rounded they let a plan with other values reuse the memory pool.
   */
  private static final double STEPS = 16;

  /** The least share that is told from none. */
  private static final double LEAST_SHARE = 1e-6;

  private NumericFeatures() {}

  static int width(Features features) {
    boolean more = !features.isFirstVersion();
    return (features.planner() ? PLANNER + (more ? MORE_PLANNER : 0) : 0)
        + (features.hasCounts() ? COUNTS + (more ? MORE_COUNTS : 0) : 0);
  }

  static void write(Features features, NodeWork work, float[] out, int offset) {
    int at = offset;
    if (features.planner()) {
      at = copy(planner(work), out, at);
    }
    if (features.hasCounts()) {
      at = copy(counts(work.rows(), features.planner()), out, at);
    }
    if (features.isFirstVersion()) {
      return;
    }
    if (features.planner()) {
      at = copy(morePlanner(work), out, at);
    }
    if (features.hasCounts()) {
      at = copy(moreCounts(work.rows()), out, at);
    }
    for (int i = offset; i < at; i++) {
      out[i] = (float) (Math.rint(out[i] * STEPS) / STEPS);
    }
  }

  private static double[] planner(NodeWork work) {
    NodeRows rows = work.rows();
    PlanNode node = rows.node();
    NodeRows inner = rows.child(PlanNode.Role.INNER);
    return new double[] {
      log(rows.rows()),
      log(rows.read()),
      inner == null ? 0 : log(inner.rows()),
      log(rows.read()) - log(rows.rows()),
      log(rows.loops()),
      logShare(rows.loops() > 0 ? work.wholeRuns() / rows.loops() : 1),
      log(rows.cost()),
      log(rows.ownCost()),
      log(100 * rows.ownCost() / (1 + rows.read())) * 2,
      log(node.planned().width()),
      log(node.keys().size()) * 4,
      log(node.conditions().access().conjuncts().size()) * 4,
      log(
              node.conditions().filter().conjuncts().size()
                  + node.conditions().joinFilter().conjuncts().size())
          * 4,
      Math.log(rows.processes())
    };
  }

  private static double[] morePlanner(NodeWork work) {
    return new double[] {
      logShare(work.wanted()),
      log(work.read()),
      log(work.bytesHeld() / 1024),
      log(1e6 * work.expressions().millis() / (1 + work.read()))
    };
  }

  private static double[] counts(NodeRows rows, boolean planner) {
    Count count = rows.evidence();
    double fraction = rows.matchFraction();
    return new double[] {
      Double.isNaN(fraction) ? 0 : fraction,
      Double.isNaN(fraction) ? 0 : -Math.log(fraction + 1e-7) / 8,
      count == null ? 0 : 1,
      count == null ? 0 : 2 / Math.sqrt(1.0 + count.hits()),
      count != null && count.exact() ? 1 : 0,
      count != null && count.hits() == 0 ? 1 : 0,
      Math.min(2, rows.unjudged()),
      planner ? Math.log(rows.ratio()) / 3 : 0
    };
  }

  private static double[] moreCounts(NodeRows rows) {
    Table table = rows.table();
    return new double[] {table == null ? 0 : log(table.rows() / 1000), rows.uncertainty()};
  }

  private static double logShare(double share) {
    return Math.log(Math.max(LEAST_SHARE, share)) / 8;
  }

  private static double log(double value) {
    // Java 17 calls native code for log1p, whose precision a float wouldn't keep.
    return Math.log(1 + value) / 8;
  }

  private static int copy(double[] values, float[] out, int offset) {
    for (int i = 0; i < values.length; i++) {
      out[offset + i] = (float) values[i];
    }
    return offset + values.length;
  }
}
