package dev.plancast.internal.feature;

import dev.plancast.internal.cardinality.Flow;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;

/**
 * The kinds of work that a node's time is the sum of. The network sets the price of each, so time
 * stays proportional to rows far beyond the sizes that training saw. Stored models depend on this
 * order, and on the starting prices.
 */
enum Work {
  SET_UP(5e-3),
  LOOPS(5e-4),
  ROWS_READ(3e-5),
  ROWS_GIVEN(2e-5),
  INNER_ROWS(2e-5),
  COMPARISONS(8e-6),
  PLANNER_COST(1e-3),
  WORKERS(2),
  COMPILING(0.7),
  OPTIMIZING(15);

  /** A rough price in milliseconds, which the network learns to correct. */
  private final double price;

  Work(double price) {
    this.price = price;
  }

  static void write(Flow flow, Plan.Jit jit, float[] out, int offset) {
    int at = offset;
    for (Work work : values()) {
      out[at++] = (float) Math.min(1e15, work.price * work.amount(flow, jit));
    }
  }

  private double amount(Flow flow, Plan.Jit jit) {
    Operation operation = flow.node().operation();
    double runs = flow.loops() * flow.demand();
    Flow inner = flow.child(PlanNode.Role.INNER);
    return switch (this) {
      case SET_UP -> 1;
      case LOOPS -> runs;
      case ROWS_READ -> runs * flow.read();
      case ROWS_GIVEN -> runs * flow.rows();
      case INNER_ROWS ->
          inner == null
              ? 0
              : runs * inner.rows() * (operation == Operation.NESTED_LOOP ? flow.read() : 1);
      case COMPARISONS ->
          operation == Operation.SORT ? runs * flow.read() * Math.log1p(flow.read()) : 0;
      case PLANNER_COST -> runs * flow.ownCost() * costScale(flow);
      case WORKERS -> flow.node().parallelism().workers();
      case COMPILING -> jit == Plan.Jit.PLAIN ? 1 : 0;
      case OPTIMIZING -> jit == Plan.Jit.OPTIMIZED ? 1 : 0;
    };
  }

  /** The planner priced its own row counts. Only a scan's cost doesn't follow its inputs. */
  private static double costScale(Flow flow) {
    Flow outer = flow.child(PlanNode.Role.OUTER);
    return outer == null ? 1 : outer.ratio();
  }
}
