package dev.plancast.training.fit;

import ai.djl.ndarray.NDManager;
import ai.djl.training.GradientCollector;
import ai.djl.training.optimizer.Optimizer;
import ai.djl.training.tracker.Tracker;
import dev.plancast.internal.feature.Batch;
import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.feature.Input;
import dev.plancast.internal.feature.Layout;
import dev.plancast.internal.feature.Prices;
import dev.plancast.internal.feature.Vocabulary;
import dev.plancast.training.network.DjlAlgebra;
import dev.plancast.training.network.Matrix;
import dev.plancast.training.network.Network;
import dev.plancast.training.network.Parameters;
import dev.plancast.training.network.Torch;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleConsumer;

/** Gradient descent on a network, which keeps the weights that did best on held-out plans. */
final class Fit {

  private static final int BATCH = Schedule.BATCH;

  /** The share of nodes whose names are hidden, so that the network copes with new ones. */
  private static final double HIDDEN_NAMES = 0.2;

  /** Weights that are already good would be lost to steps as large as a fresh start needs. */
  private static final float WARM_RATE = 0.5f;

  /**
   * What fitting found.
   *
   * @param curve the validation error at each check
   * @param cutShort whether the deadline shortened or ended it
   */
  record Outcome(
      Settings settings,
      Map<String, Matrix> weights,
      double error,
      List<Double> curve,
      boolean cutShort) {}

  private final Network network;
  private final Prices prices;
  private final Settings settings;
  private final List<TrainingExample> training;
  private final List<TrainingExample> validation;
  private final Random random;
  private int next;

  Fit(
      Network network,
      Prices prices,
      Settings settings,
      List<TrainingExample> training,
      List<TrainingExample> validation) {
    this.network = network;
    this.prices = prices;
    this.settings = settings;
    this.training = new ArrayList<>(training);
    this.validation = validation;
    this.random = new Random(settings.seed());
    this.next = training.size();
  }

  Outcome run(Map<String, Matrix> start, Instant deadline, DoubleConsumer progress) {
    Schedule schedule = settings.schedule(training.size());

    float care = start.isEmpty() ? 1 : WARM_RATE;
    Tracker rate = step -> care * schedule.rate(step);
    Optimizer optimizer =
        Optimizer.adamW()
            .optLearningRateTracker(rate)
            .optWeightDecays(0.01f)
            .optClipGrad(1)
            .build();
    try (Parameters parameters = new Parameters(settings.seed(), start)) {
      schedule.check(validate(parameters));
      Map<String, Matrix> best = parameters.copy();
      boolean late = false;
      boolean shortened = false;
      int steps = 0;
      while (!schedule.isOver() && !late) {
        Instant began = Instant.now();
        int round = schedule.stepsPerRound();
        for (int step = 0; step < round && !late; step++) {
          descend(parameters, optimizer);
          late = Instant.now().isAfter(deadline);
        }
        if (schedule.check(validate(parameters))) {
          best = parameters.copy();
        }
        progress.accept(schedule.done());
        steps += round;
        // The first round is slow while the JVM compiles, and says little of the pace.
        if (steps > round) {
          shortened |= schedule.limit(steps, round * roundsLeft(began, deadline));
        }
      }
      return new Outcome(
          settings, best, schedule.leastError(), schedule.curve(), late || shortened);
    }
  }

  /** Returns how many more rounds like the one that has just ended fit before the deadline. */
  private static double roundsLeft(Instant began, Instant deadline) {
    Instant now = Instant.now();
    return seconds(now, deadline) / seconds(began, now);
  }

  private static double seconds(Instant from, Instant to) {
    return (to.getEpochSecond() - from.getEpochSecond()) + (to.getNano() - from.getNano()) / 1e9;
  }

  private void descend(Parameters parameters, Optimizer optimizer) {
    if (next + BATCH > training.size()) {
      Collections.shuffle(training, random);
      next = 0;
    }
    List<TrainingExample> lessons = training.subList(next, Math.min(training.size(), next + BATCH));
    next += BATCH;
    Batch batch = batch(lessons);
    // Without the planner's figures, only its name says how large a table is.
    if (settings.features().planner()) {
      hideNames(batch.tensor(Input.METADATA).integers(), Layout.METADATA);
      hideNames(batch.tensor(Input.ATOM_COLUMNS).integers(), Layout.ATOM_COLUMNS);
    }
    try (NDManager scope = parameters.newScope();
        GradientCollector collector = Torch.engine().newGradientCollector()) {
      collector.backward(loss(parameters, scope, batch, lessons).objective());
    }
    parameters.update(optimizer);
  }

  private double validate(Parameters parameters) {
    double sum = 0;
    for (int from = 0; from < validation.size(); from += 4 * BATCH) {
      List<TrainingExample> lessons =
          validation.subList(from, Math.min(validation.size(), from + 4 * BATCH));
      try (NDManager scope = parameters.newScope()) {
        sum += loss(parameters, scope, batch(lessons), lessons).error() * lessons.size();
      }
    }
    return sum / validation.size();
  }

  private Loss loss(
      Parameters parameters, NDManager scope, Batch batch, List<TrainingExample> lessons) {
    return new Loss(
        settings, prices, batch, lessons, network.apply(new DjlAlgebra(parameters, scope, batch)));
  }

  private Batch batch(List<TrainingExample> lessons) {
    List<EncodedNode> nodes = lessons.stream().flatMap(lesson -> lesson.nodes().stream()).toList();
    return new Batch(nodes, Map.of(), network.layout(), network.architecture().stateWidth());
  }

  private void hideNames(long[] numbers, int width) {
    for (int from = 0; from < numbers.length; from += width) {
      if (random.nextDouble() < HIDDEN_NAMES) {
        Arrays.fill(numbers, from, from + width, Vocabulary.UNKNOWN);
      }
    }
  }
}
