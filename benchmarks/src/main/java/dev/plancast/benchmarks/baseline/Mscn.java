package dev.plancast.benchmarks.baseline;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.fit.Example;
import java.util.List;

/**
 * The multi-set convolutional network (Kipf et al., 2019), once for each target. For one thread.
 */
public record Mscn(MscnModel rowModel, MscnModel timeModel) implements Baseline {

  /** Fits both networks. With {@link Snapshot#EMPTY} they are the variant without samples. */
  public static Mscn fit(Snapshot snapshot, List<Example> examples, long seed) {
    return new Mscn(
        new MscnModel(snapshot, examples, Target.ROWS, seed),
        new MscnModel(snapshot, examples, Target.TIME, seed));
  }

  @Override
  public double rows(Plan plan) {
    return rowModel.estimate(List.of(plan))[0];
  }

  @Override
  public double millis(Plan plan) {
    return timeModel.estimate(List.of(plan))[0];
  }

  @Override
  public void close() {
    rowModel.close();
    timeModel.close();
  }
}
