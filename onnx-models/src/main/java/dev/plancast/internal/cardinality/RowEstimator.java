package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.sample.Snapshot;

/**
 * Works out the rows at each node of a plan from a database's samples. Where they have nothing to
 * say, the planner's figure stands, scaled by what they said of the node's inputs. Threads may
 * share one.
 */
public final class RowEstimator {

  /** What the samples are asked. */
  public enum Reach {
    /** Nothing: every figure is the planner's. */
    NOTHING,
    /** Which sampled rows pass each scan's conditions. Every figure is still the planner's. */
    MATCHES,
    /** The rows of each scan. */
    SCANS,
    /** The rows of scans, joins and groups. */
    JOINS
  }

  /** Knows no database, and so repeats the planner. */
  public static final RowEstimator PLANNER = new RowEstimator(Snapshot.EMPTY, Reach.NOTHING);

  private final Reach reach;
  private final Samples samples;
  private final JoinIndexes indexes;
  private final RecursionRule recursion;

  public RowEstimator(Snapshot snapshot, Reach reach) {
    this.reach = reach;
    this.samples = new Samples(snapshot, new Growth(snapshot.catalog()), reach != Reach.NOTHING);
    this.indexes = new JoinIndexes(snapshot);
    this.recursion = new RecursionRule(indexes);
  }

  /** From now on, scales a table's sample by this factor, or ignores it if that is far from 1. */
  public void rescale(TableName table, double factor) {
    samples.growth().set(table, factor);
  }

  /** Returns the rows of the plan's root. */
  public NodeRows estimate(Plan plan) {
    Counts counts = new Counts(samples, indexes, reach, plan);
    return new PlanVisit(plan, samples, counts, recursion).visit(plan.root(), Context.TOP);
  }
}
