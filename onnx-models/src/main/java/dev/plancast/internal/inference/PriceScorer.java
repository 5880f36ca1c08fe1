package dev.plancast.internal.inference;

import dev.plancast.internal.feature.Features;
import dev.plancast.internal.feature.Prices;
import dev.plancast.internal.feature.WorkKind;
import dev.plancast.internal.file.Calibration;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.work.NodeWork;
import dev.plancast.internal.work.WorkEstimate;
import java.util.List;

/**
 * Scores plans by a model's samples and prices alone, in plain Java, where ONNX Runtime can't run
 * its network. Threads may share one.
 */
final class PriceScorer extends WalkingScorer {
  /** Nine errors in ten are within this many times their mean, if they fall off exponentially. */
  private static final Calibration INTERVAL = new Calibration(-Math.log(10), Math.log(10));

  private final Prices prices;
  private final Prediction.Basis basis;

  /** A model without prices of its own gets the built-in ones. */
  PriceScorer(ModelContents model) {
    super(model);
    Prices own = model.manifest().outputs().prices();
    this.prices = own.areFitted() ? own : ModelFile.builtin().manifest().outputs().prices();
    this.basis =
        model.manifest().features().names() ? Prediction.Basis.MODEL : Prediction.Basis.PLANNER;
  }

  @Override
  public List<Prediction> scoreAll(List<Plan> plans) {
    return plans.stream().map(this::predict).toList();
  }

  private Prediction predict(Plan plan) {
    WorkEstimate work = encoder.work(plan);
    PredictionBuilder predictions = new PredictionBuilder(plan, work);
    add(work.expected(), 0, work.jit(), predictions);
    work.badCase().nodes().forEach(node -> predictions.addBadCase(node, millis(node, work.jit())));
    return predictions.build(basis, INTERVAL, prices.spread());
  }

  private void add(NodeWork work, int depth, Plan.Jit jit, PredictionBuilder predictions) {
    predictions.add(work, depth, work.rows().rows(), millis(work, jit));
    work.children().forEach(child -> add(child, depth + 1, jit, predictions));
  }

  private double millis(NodeWork work, Plan.Jit jit) {
    double millis = work.writing().millis();
    for (float part :
        prices.apply(Prices.Subject.of(work), WorkKind.amounts(Features.VERSION, work, jit))) {
      millis += part;
    }
    return millis;
  }
}
