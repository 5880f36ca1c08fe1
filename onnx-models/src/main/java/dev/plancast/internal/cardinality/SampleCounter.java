package dev.plancast.internal.cardinality;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.sample.Snapshot;

/** Counts rows on a database's samples. Threads may share one. */
public final class SampleCounter {
  private final Reach reach;
  private final Samples samples;
  private final JoinIndexes indexes;

  public SampleCounter(Snapshot snapshot, Reach reach) {
    this.reach = reach;
    this.samples = new Samples(snapshot, new Growth(snapshot.catalog()), reach != Reach.NOTHING);
    this.indexes = new JoinIndexes(snapshot);
  }

  /** From now on, scales a table's sample by this factor, or ignores it if that is far from 1. */
  public void rescale(TableName table, double factor) {
    samples.growth().set(table, factor);
  }

  public RowSources forPlan(Plan plan) {
    Counts counts = new Counts(samples, indexes, reach, plan);
    Partitions partitions = new Partitions(plan, samples);
    SubPlanResults results = new SubPlanResults();
    return new RowSources(
        plan,
        counts,
        partitions,
        new ScanRows(samples),
        new FunctionRows(),
        new RecursionCounter(indexes),
        results);
  }
}
