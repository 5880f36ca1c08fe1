package dev.plancast.training.fit;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import dev.plancast.internal.feature.Batch;
import dev.plancast.internal.feature.Prices;
import dev.plancast.internal.file.Calibration;
import dev.plancast.training.network.Architecture;
import java.util.Arrays;
import java.util.List;

/** How wrong the network is on one batch, as the mean over its plans. */
final class Loss {

  /** Below this error in the log, the Huber loss is quadratic. */
  private static final float KNEE = 0.2f;

  /**
   * Past this error in the log, the q-error loss goes on as a straight line. Otherwise the worst
   * label of a batch outweighs all the others, and the network can't even fit what it has seen.
   */
  private static final float STEEPEST = 1;

  private static final float SPREAD_WEIGHT = 0.1f;
  private static final float UNBOUNDED = 1e9f;

  private final Settings settings;
  private final Prices prices;
  private final NDManager scope;
  private final Batch batch;
  private final List<TrainingExample> lessons;
  private final boolean factors;
  private final NDArray rows;
  private final NDArray time;
  private final NDArray spread;

  Loss(
      Settings settings,
      Prices prices,
      Batch batch,
      List<TrainingExample> lessons,
      NDArray results) {
    this.settings = settings;
    this.prices = prices;
    this.scope = results.getManager();
    this.batch = batch;
    this.lessons = lessons;
    this.factors = settings.architecture().output() != Architecture.Output.SIGMOID;
    long first = settings.architecture().stateWidth();
    long last = results.size(1) - 1;
    this.rows = rows(results.get(":, {}", first));

    List<TrainingExample.Time> times =
        lessons.stream().flatMap(lesson -> lesson.times().stream()).toList();
    NDArray errors = timeErrors(times, results.get(":, {}:{}", first + 1, last));
    float[] weights = new float[times.size()];
    long[] tops = new long[times.size()];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = times.get(i).weight() / lessons.size();
      tops[i] = batch.position(times.get(i).nodes().get(0).encoded());
    }
    this.time = penalty(errors).mul(scope.create(weights)).sum();
    // The likelihood of a Laplace distribution, which leaves the time itself alone.
    NDArray logSpread = results.get(":, {}", last).take(scope.create(tops));
    NDArray surprise =
        errors.stopGradient().abs().add(0.02f).mul(logSpread.neg().exp()).add(logSpread);
    this.spread = surprise.mul(scope.create(weights)).sum();
  }

  /** Returns what training makes smaller. */
  NDArray objective() {
    NDArray forTime =
        time.add(spread.mul(SPREAD_WEIGHT)).mul(settings.fitsTime() ? settings.timeWeight() : 0);
    return rows.mul(settings.fitsRows() ? 1 : 0).add(forTime);
  }

  /** Returns the error of the tasks, which unlike the objective compares across loss weights. */
  double error() {
    return (settings.fitsRows() ? rows.getFloat() : 0)
        + (settings.fitsTime() ? time.getFloat() : 0);
  }

  private NDArray rows(NDArray outputs) {
    int size = batch.nodes().size();
    float[] targets = new float[size];
    float[] anchors = new float[size];
    float[] open = new float[size];
    float[] floors = new float[size];
    float[] weights = new float[size];
    for (TrainingExample lesson : lessons) {
      for (TrainingExample.Rows label : lesson.rows()) {
        int at = batch.position(label.node().encoded());
        anchors[at] = factors ? label.node().logRows() : 0;
        open[at] = !factors || label.node().correctable() ? 1 : 0;
        targets[at] = label.log();
        // Anything up to one row is right for a node that gave at most one.
        floors[at] = label.log() > 0 ? -UNBOUNDED : 0;
        weights[at] = label.weight() / lessons.size();
      }
    }
    NDArray logs = outputs.mul(scope.create(open)).add(scope.create(anchors));
    NDArray errors = logs.maximum(scope.create(floors)).sub(scope.create(targets));
    return penalty(errors).mul(scope.create(weights)).sum();
  }

  /** Returns the error of the log of each time, from a row of factors or of times for each node. */
  private NDArray timeErrors(List<TrainingExample.Time> times, NDArray outputs) {
    int size = batch.nodes().size();
    int kinds = (int) outputs.size(1);
    float[] amounts = new float[size * kinds];
    float[] limits = new float[size];
    Arrays.fill(limits, 1);
    float[] members = new float[times.size() * size];
    float[] targets = new float[times.size()];
    float[] ceilings = new float[times.size()];
    Arrays.fill(ceilings, UNBOUNDED);
    for (int i = 0; i < targets.length; i++) {
      TrainingExample.Time label = times.get(i);
      for (TrainingExample.Node node : factors ? label.nodes() : label.nodes().subList(0, 1)) {
        int at = batch.position(node.encoded());
        members[i * size + at] = 1;
        if (factors) {
          float[] priced = prices.apply(node.work(), node.amounts());
          System.arraycopy(priced, 0, amounts, at * kinds, kinds);
          limits[at] = (float) prices.mostCorrection(node.work(), priced);
        } else {
          amounts[at * kinds] = 1;
        }
      }
      targets[i] = (float) Math.log(label.millis() + Calibration.NOISE_MILLIS);
      if (label.stopped()) {
        ceilings[i] = targets[i];
      }
    }
    NDArray most = scope.create(limits, new Shape(size, 1));
    // The same as Prices.limited.
    NDArray limited =
        prices.areFitted() ? outputs.mul(most).add(1).div(outputs.add(most)) : outputs;
    NDArray millis =
        limited.mul(scope.create(amounts, outputs.getShape())).sum(new int[] {1}, true);
    NDArray totals = scope.create(members, new Shape(times.size(), size)).matMul(millis).flatten();
    NDArray logs = totals.add(Calibration.NOISE_MILLIS).log();
    return logs.minimum(scope.create(ceilings)).sub(scope.create(targets));
  }

  private NDArray penalty(NDArray errors) {
    if (settings.is(Setting.LOSS, "huber")) {
      return errors.square().add(KNEE * KNEE).sqrt().sub(KNEE);
    }
    NDArray size = errors.abs();
    NDArray capped = size.minimum(STEEPEST);
    return capped.exp().mul(size.sub(capped).add(1));
  }
}
