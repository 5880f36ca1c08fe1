package dev.plancast.internal.feature;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlannerCosts;
import dev.plancast.internal.work.NodeWork;

/**
 * The kinds of work that a node's time is the sum of. Each has a price, so time stays proportional
 * to rows far beyond the sizes that training saw. Stored models depend on this order, and on the
 * starting prices.
 */
public enum WorkKind {
  SET_UP(5e-3),
  LOOPS(5e-4),
  ROWS_READ(3e-5),
  ROWS_GIVEN(2e-5),
  INNER_ROWS(2e-5),
  COMPARISONS(8e-6),
  PLANNER_COST(1e-3),
  WORKERS(2),
  COMPILING(0.7),
  OPTIMIZING(15),
  /** Costly expressions, already in milliseconds. This and those below came with version 2. */
  EXPRESSIONS(1),
  /** Terms of a filter that are tested. */
  TESTS(5e-6),
  /** Bytes that a sort, a hash table or a store holds. */
  BYTES_HELD(2e-7),
  /** Rows that no longer fit the processor's caches or {@code work_mem}. */
  ROWS_SPILLED(3e-5);

  private static final WorkKind[] ALL = values();
  private static final int FIRST_VERSION_KINDS = 10;

  /** PostgreSQL's default {@code work_mem}. */
  private static final double MEMORY_BYTES = 4 << 20;

  /** Keeps a sum of prices finite as a float. */
  private static final double MOST_MILLIS = 1e15;

  /** A rough price in milliseconds, on which {@link Prices} are factors. */
  private final double price;

  WorkKind(double price) {
    this.price = price;
  }

  static int count(int version) {
    return version == 1 ? FIRST_VERSION_KINDS : ALL.length;
  }

  /** Returns a node's work of each kind, in milliseconds at the starting prices. */
  public static float[] amounts(int version, NodeWork work, Plan.Jit jit) {
    float[] amounts = new float[count(version)];
    for (int i = 0; i < amounts.length; i++) {
      double amount = ALL[i].amount(work, jit, version == 1);
      amounts[i] = (float) Math.min(MOST_MILLIS, ALL[i].price * amount);
    }
    return amounts;
  }

  private double amount(NodeWork work, Plan.Jit jit, boolean firstVersion) {
    NodeRows rows = work.rows();
    PlanNode node = work.node();
    return switch (this) {
      case SET_UP -> 1;
      case LOOPS -> work.runs();
      // Version 1 has a price for all of a limit's input.
      case ROWS_READ -> firstVersion ? work.wholeRuns() * rows.read() : work.read();
      case ROWS_GIVEN -> work.made();
      case INNER_ROWS -> innerRows(work);
      case COMPARISONS -> {
        // Under a limit, a sort keeps only the first rows.
        double kept = rows.read() * (firstVersion ? 1 : Math.min(1, 2 * work.wanted()));
        yield node.operation() == Operation.SORT ? work.read() * Math.log(1 + kept) : 0;
      }
      case PLANNER_COST -> {
        // Starting workers costs the same for any number of rows.
        double fixed =
            node.parallelism().workers() > 0 ? Math.min(rows.ownCost(), PlannerCosts.WORKERS) : 0;
        yield work.wholeRuns() * (fixed + (rows.ownCost() - fixed) * costScale(rows, firstVersion));
      }
      case WORKERS -> node.parallelism().workers() * work.runs();
      case COMPILING -> jit == Plan.Jit.PLAIN ? 1 : 0;
      case OPTIMIZING -> jit == Plan.Jit.OPTIMIZED ? 1 : 0;
      case EXPRESSIONS -> work.expressions().millis();
      case TESTS ->
          work.read() * node.conditions().filter().conjuncts().size()
              + innerRows(work) * node.conditions().joinFilter().conjuncts().size();
      case BYTES_HELD -> work.wholeRuns() * work.bytesHeld();
      case ROWS_SPILLED ->
          (work.read() + innerRows(work)) * Math.max(0, 1 - MEMORY_BYTES / (1 + work.bytesHeld()));
    };
  }

  private static double innerRows(NodeWork work) {
    NodeWork inner = work.child(PlanNode.Role.INNER);
    return inner == null ? 0 : inner.made();
  }

  /** The planner priced its own row counts. Only a sequential scan's cost doesn't follow them. */
  private static double costScale(NodeRows rows, boolean firstVersion) {
    NodeRows outer = rows.child(PlanNode.Role.OUTER);
    if (outer != null) {
      // A recursion's own cost is that of the planner's ten rounds, which a count may disprove.
      boolean counted = !firstVersion && rows.node().isRecursiveUnion() && rows.evidence() != null;
      return counted ? Math.min(outer.ratio(), rows.ratio()) : outer.ratio();
    }
    boolean unfiltered = rows.node().conditions().filter().conjuncts().isEmpty();
    return !firstVersion && unfiltered && rows.node().operation() != Operation.SEQ_SCAN
        ? rows.ratio()
        : 1;
  }
}
