package dev.plancast.internal.walk;

import dev.plancast.internal.cardinality.Context;
import dev.plancast.internal.cardinality.NodeRows;
import dev.plancast.internal.cardinality.Reach;
import dev.plancast.internal.cardinality.SampleCounter;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.rule.Demand;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.work.Guesses;
import dev.plancast.internal.work.NodeWork;
import dev.plancast.internal.work.PlanTables;
import dev.plancast.internal.work.WorkEstimate;
import dev.plancast.internal.work.WriteCosts;

/**
 * Takes a plan through the rules of its nodes: up for the rows, and down for the work. Where a
 * database's samples have nothing to say, the planner's figure stands, scaled by what they said of
 * the node's inputs. Threads may share one.
 */
public final class PlanWalker {
  /** Knows no database, and so starts from the planner's rows. */
  public static final PlanWalker PLANNER = new PlanWalker(Snapshot.EMPTY, Reach.NOTHING);

  private final Snapshot snapshot;
  private final SampleCounter counter;
  private final WriteCosts ownWrites;

  public PlanWalker(Snapshot snapshot, Reach reach) {
    this.snapshot = snapshot;
    this.counter = new SampleCounter(snapshot, reach);
    this.ownWrites = new WriteCosts(snapshot);
  }

  /** See {@link SampleCounter#rescale}. */
  public void rescale(TableName table, double factor) {
    counter.rescale(table, factor);
  }

  /** Takes it that a table's new index serves its foreign keys. */
  public void gainedIndex(TableName table) {
    ownWrites.gainedIndex(table);
  }

  public void lostIndex(TableName table) {
    ownWrites.lostIndex(table);
  }

  /** Returns the rows that each node would give if all were asked for. */
  public NodeRows rows(Plan plan) {
    return RowPass.visit(plan.root(), Context.TOP, counter.forPlan(plan));
  }

  /** Leaves out the work that never happens, and adds the work that the plan hides. */
  public WorkEstimate work(Plan plan) {
    NodeRows root = rows(plan);
    PlanTables tables = new PlanTables(snapshot, plan);
    WriteCosts writes =
        plan.statistics().catalog().foreignKeys().isEmpty()
            ? ownWrites
            : new WriteCosts(plan.statistics().snapshot());
    // The planner shows LIMIT 0 as LIMIT 1, so only the statement's own count tells of it.
    boolean idle = plan.root().operation() == Operation.LIMIT && root.bounded(1) == 0;
    Demand demand = new Demand(idle ? 0 : 1, 1);
    Guesses guesses = Guesses.likely();
    NodeWork expected =
        new WorkPass(plan.statistics(), tables, writes, guesses).visit(root, demand);
    NodeWork badCase =
        guesses.wereMade()
            ? new WorkPass(plan.statistics(), tables, writes, Guesses.badCase()).visit(root, demand)
            : expected;
    return new WorkEstimate(expected, badCase, idle ? Plan.Jit.NONE : plan.jit());
  }
}
