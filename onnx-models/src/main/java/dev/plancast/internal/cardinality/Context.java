package dev.plancast.internal.cardinality;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where in a plan a node runs. Immutable.
 *
 * @param processes among how many processes a parallel node here splits its rows
 * @param outer the rows that bind this node's parameters, one for each loop
 * @param workTable in a recursive term, the rows of all rounds, where they are known
 */
public record Context(
    double loops, double processes, @Nullable LogicalPlan outer, @Nullable Count workTable) {
  public static final Context TOP = new Context(1, 1, null, null);

  /** Keeps products of row counts finite. */
  static final double MOST_ROWS = 1e18;

  /** The planner's figure for the share of its time that the leader spends on each worker. */
  private static final double LEADER_TIME_PER_WORKER = 0.3;

  /** Returns the context of what runs once for each of so many rows of a node. */
  public Context forEach(double rows, NodeRows node) {
    LogicalPlan shape = node.shape();
    if (shape != null && !shape.isClosed()) {
      shape = outer == null ? null : outer.join(shape, LogicalPlan.JoinType.INNER, List.of());
    }
    return new Context(Math.min(MOST_ROWS, loops * rows), processes, shape, workTable);
  }

  public Context withLoops(double newLoops) {
    return new Context(newLoops, processes, outer, workTable);
  }

  /** Returns the context below a gather. */
  public Context gathered(int workers) {
    double leader = Math.max(0, 1 - LEADER_TIME_PER_WORKER * workers);
    return new Context(loops, Math.max(1, workers + leader), outer, workTable);
  }

  public Context recursing(@Nullable Count allRounds) {
    return new Context(loops, processes, outer, allRounds);
  }
}
