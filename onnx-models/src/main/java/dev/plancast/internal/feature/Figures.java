package dev.plancast.internal.feature;

import dev.plancast.internal.cardinality.Count;
import dev.plancast.internal.cardinality.Flow;
import dev.plancast.internal.plan.PlanNode;

/** A node's numeric features, each scaled to about the range of 0 to 2. */
final class Figures {

  private static final int PLANNER = 14;
  private static final int COUNTS = 8;

  private Figures() {}

  static int width(Features features) {
    return (features.planner() ? PLANNER : 0) + (features.hasCounts() ? COUNTS : 0);
  }

  static void write(Features features, Flow flow, float[] out, int offset) {
    int at = offset;
    if (features.planner()) {
      at = copy(planner(flow), out, at);
    }
    if (features.hasCounts()) {
      copy(counts(flow, features.planner()), out, at);
    }
  }

  private static double[] planner(Flow flow) {
    PlanNode node = flow.node();
    Flow inner = flow.child(PlanNode.Role.INNER);
    return new double[] {
      log(flow.rows()),
      log(flow.read()),
      inner == null ? 0 : log(inner.rows()),
      log(flow.read()) - log(flow.rows()),
      log(flow.loops()),
      Math.log(Math.max(1e-6, flow.demand())) / 8,
      log(flow.cost()),
      log(flow.ownCost()),
      log(100 * flow.ownCost() / (1 + flow.read())) * 2,
      log(node.planned().width()),
      log(node.keys().size()) * 4,
      log(node.conditions().access().conjuncts().size()) * 4,
      log(
              node.conditions().filter().conjuncts().size()
                  + node.conditions().joinFilter().conjuncts().size())
          * 4,
      Math.log(flow.processes())
    };
  }

  private static double[] counts(Flow flow, boolean planner) {
    Count count = flow.evidence();
    double fraction = flow.matchFraction();
    return new double[] {
      Double.isNaN(fraction) ? 0 : fraction,
      Double.isNaN(fraction) ? 0 : -Math.log(fraction + 1e-7) / 8,
      count == null ? 0 : 1,
      count == null ? 0 : 2 / Math.sqrt(1.0 + count.hits()),
      count != null && count.exact() ? 1 : 0,
      count != null && count.hits() == 0 ? 1 : 0,
      Math.min(2, flow.unjudged()),
      planner ? Math.log(flow.ratio()) / 3 : 0
    };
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
