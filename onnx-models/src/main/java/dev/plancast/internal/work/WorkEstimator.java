package dev.plancast.internal.work;

import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.sample.Snapshot;

/**
 * The stage between rows and time. It takes a plan with the rows of its nodes, leaves out the work
 * that never happens, and adds the work that the plan hides. Threads may share one.
 */
public final class WorkEstimator {

  private final Snapshot snapshot;
  private final WriteCosts ownWrites;

  public WorkEstimator(Snapshot snapshot) {
    this.snapshot = snapshot;
    this.ownWrites = new WriteCosts(snapshot);
  }

  /** Takes it that a table's new index serves its foreign keys. */
  public void gainedIndex(TableName table) {
    ownWrites.gainedIndex(table);
  }

  public WorkEstimate estimate(Plan plan, NodeRows root) {
    PlanTables tables = new PlanTables(snapshot, plan);
    WriteCosts writes =
        plan.statistics().isEmpty() ? ownWrites : new WriteCosts(plan.statistics().snapshot());
    Guesses guesses = Guesses.likely();
    NodeWork expected = new WorkPass(tables, writes, guesses).visit(root, 1, 1);
    NodeWork badCase =
        guesses.wereMade()
            ? new WorkPass(tables, writes, Guesses.badCase()).visit(root, 1, 1)
            : expected;
    return new WorkEstimate(
        expected, badCase, EarlyStops.isLimitZero(root) ? Plan.Jit.NONE : plan.jit());
  }
}
