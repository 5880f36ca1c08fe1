package dev.plancast.benchmarks.baseline;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.training.GradientCollector;
import ai.djl.training.optimizer.Optimizer;
import ai.djl.training.tracker.Tracker;
import dev.plancast.benchmarks.baseline.QuerySets.Member;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.Schedule;
import dev.plancast.training.fit.Split;
import dev.plancast.training.network.Matrix;
import dev.plancast.training.network.Parameters;
import dev.plancast.training.network.Torch;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** One MSCN network, for rows or for time, with the weights that validated best. For one thread. */
public final class MscnModel implements AutoCloseable {

  private static final int BATCH = Schedule.BATCH;

  private final Snapshot snapshot;
  private final Target target;
  private final SetNetwork network;
  private final Schedule schedule;
  private final Parameters best;

  private record Labelled(List<Member> sets, float log) {}

  /** Fits on the split that the tree models get for this seed, by a schedule for its size. */
  public MscnModel(
      Snapshot snapshot,
      List<Example> examples,
      Target target,
      long seed,
      IntFunction<Schedule> schedules) {
    this.snapshot = snapshot;
    this.target = target;
    Split split = Split.of(examples, seed);
    List<Labelled> training = labelled(split.training());
    List<Member> members = training.stream().flatMap(query -> query.sets().stream()).toList();
    DoubleSummaryStatistics logs = training.stream().mapToDouble(Labelled::log).summaryStatistics();
    SetEncoder encoder = new SetEncoder(members, !snapshot.samples().isEmpty());
    network =
        training.isEmpty()
            ? new SetNetwork(encoder, 0, 0)
            : new SetNetwork(encoder, logs.getMin(), logs.getMax());
    schedule = schedules.apply(training.size());
    best = new Parameters(seed, fit(training, labelled(split.validation()), seed));
  }

  /** Returns the mean log q-error on the held-out queries, at even steps of fitting. */
  public List<Double> curve() {
    return schedule.curve();
  }

  /** Estimates plans in one batch. */
  public double[] estimate(List<Plan> plans) {
    float[] logs = logs(best, plans.stream().map(plan -> QuerySets.of(plan, snapshot)).toList());
    return IntStream.range(0, logs.length)
        .mapToDouble(i -> target.estimate(plans.get(i), logs[i]))
        .toArray();
  }

  @Override
  public void close() {
    best.close();
  }

  private List<Labelled> labelled(List<Example> examples) {
    return target.usable(examples).stream()
        .map(e -> new Labelled(QuerySets.of(e.plan(), snapshot), (float) target.log(e)))
        .toList();
  }

  private Map<String, Matrix> fit(List<Labelled> training, List<Labelled> validation, long seed) {
    Random random = new Random(seed);
    Tracker rate = schedule::rate;
    Optimizer adam = Optimizer.adam().optLearningRateTracker(rate).build();
    try (Parameters parameters = new Parameters(seed, Map.of())) {
      schedule.check(error(parameters, validation));
      Map<String, Matrix> weights = parameters.copy();
      while (!training.isEmpty() && !schedule.isOver()) {
        for (int step = 0; step < schedule.stepsPerRound(); step++) {
          descend(
              parameters, random.ints(BATCH, 0, training.size()).mapToObj(training::get).toList());
          parameters.update(adam);
        }
        if (schedule.check(error(parameters, validation))) {
          weights = parameters.copy();
        }
      }
      return weights;
    }
  }

  private void descend(Parameters parameters, List<Labelled> batch) {
    float[] truth = new float[batch.size()];
    IntStream.range(0, truth.length).forEach(i -> truth[i] = batch.get(i).log());
    try (NDManager scope = parameters.newScope();
        GradientCollector collector = Torch.engine().newGradientCollector()) {
      NDArray logs = network.apply(parameters, scope, batch.stream().map(Labelled::sets).toList());
      // The log of the q-error. The published loss, its plain mean, fits worse on so few labels.
      collector.backward(logs.sub(scope.create(truth, new Shape(truth.length, 1))).abs().mean());
    }
  }

  private double error(Parameters parameters, List<Labelled> queries) {
    double sum = 0;
    for (int from = 0; from < queries.size(); from += BATCH) {
      List<Labelled> batch = queries.subList(from, Math.min(queries.size(), from + BATCH));
      float[] logs = logs(parameters, batch.stream().map(Labelled::sets).toList());
      for (int i = 0; i < logs.length; i++) {
        sum += Math.abs(logs[i] - batch.get(i).log());
      }
    }
    return sum / Math.max(1, queries.size());
  }

  private float[] logs(Parameters parameters, List<List<Member>> queries) {
    try (NDManager scope = parameters.newScope()) {
      return network.apply(parameters, scope, queries).toFloatArray();
    }
  }
}
