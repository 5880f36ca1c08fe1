package dev.plancast.internal.inference;

import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.feature.EncodedPlan;
import dev.plancast.internal.feature.EncodedPlan.Step;
import dev.plancast.internal.feature.PlanEncoder;
import dev.plancast.internal.feature.Prices;
import dev.plancast.internal.file.Manifest;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.work.NodeWork;
import dev.plancast.internal.work.WorkEstimate;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Prices the work of a plan's nodes, and lets the graph's results correct that. Immutable. */
final class Pricing {
  /** Few labels have a node that handles more rows than this. */
  private static final double MANY_ROWS = 1e7;

  /** The least time in which the executor passes a row on. */
  private static final double LEAST_MILLIS_PER_ROW = 1e-5;

  /** A version 1 network's prices include expressions that take up to this long on a row. */
  private static final double COSTLY_ROW_MILLIS = 0.002;

  /** The factor on the spread where a plan has a node of a kind that no label had. */
  private static final double UNFAMILIAR_SPREAD = 3;

  private final Manifest manifest;
  private final Prices prices;
  private final PlanEncoder encoder;
  private final int rowsColumn;
  private final int timeColumn;

  Pricing(Manifest manifest, PlanEncoder encoder) {
    this.manifest = manifest;
    this.prices = manifest.outputs().prices();
    this.encoder = encoder;
    this.rowsColumn = manifest.outputs().stateWidth();
    this.timeColumn = rowsColumn + 1;
  }

  Prediction predict(Plan plan, EncodedPlan encoded, Map<EncodedNode, float[]> results) {
    WorkEstimate work = encoded.work();
    float[] top = Objects.requireNonNull(results.get(encoded.steps().get(0).encoded()));
    List<NodeWork> badCase = work.hasBadCase() ? work.badCase().nodes() : List.of();
    double rate = costRate(work.expected(), top);
    PredictionBuilder predictions = new PredictionBuilder(plan, work);
    for (int i = 0; i < encoded.steps().size(); i++) {
      Step step = encoded.steps().get(i);
      float[] result = Objects.requireNonNull(results.get(step.encoded()));
      double priced =
          manifest.outputs().time() == Manifest.Time.PER_NODE
              ? millis(step.work(), step.amounts(), result)
              : rate * PlannerScorer.cost(step.work());
      predictions.add(step.work(), step.depth(), rows(step, result), total(step.work(), priced));
      if (!badCase.isEmpty()) {
        NodeWork bad = badCase.get(i);
        predictions.addBadCase(bad, total(bad, badCase(bad, work.jit(), step, priced, result)));
      }
    }
    double spread =
        Math.exp(top[top.length - 1]) * (encoded.unfamiliar() > 0 ? UNFAMILIAR_SPREAD : 1);
    Prediction.Basis basis =
        manifest.features().names() ? Prediction.Basis.MODEL : Prediction.Basis.BUILTIN;
    return predictions.build(basis, manifest.calibration(), spread);
  }

  private double rows(Step step, float[] result) {
    if (!manifest.outputs().rows()) {
      return step.rows().rows();
    }
    return manifest.outputs().factors()
        ? Math.exp(step.logRows() + (step.correctable() ? result[rowsColumn] : 0))
        : Math.exp(result[rowsColumn]);
  }

  /** Adds what the network doesn't price, and keeps the time above what is physically possible. */
  private double total(NodeWork work, double priced) {
    // Training stops long queries, so the network's prices can't be trusted far beyond them.
    double rows = Math.max(work.read(), work.made());
    double least = rows > MANY_ROWS ? rows * LEAST_MILLIS_PER_ROW : 0;
    double expressions = work.expressions().millis();
    boolean unpriced =
        manifest.features().isFirstVersion() && expressions > COSTLY_ROW_MILLIS * rows;
    return Math.max(priced, Math.max(least, unpriced ? expressions : 0)) + work.writing().millis();
  }

  /** Where the network gives no node's own time, the nodes share the total as they share cost. */
  private double costRate(NodeWork root, float[] result) {
    return switch (manifest.outputs().time()) {
      case PER_NODE -> 0;
      case TOTAL -> PlannerScorer.rate(root, result[timeColumn]);
      case NONE -> PlannerScorer.rate(root);
    };
  }

  /** Returns the time of some amounts of a node's work, as the graph's result corrects it. */
  private double millis(NodeWork work, float[] amounts, float[] result) {
    if (!manifest.outputs().factors()) {
      return result[timeColumn];
    }
    Prices.Subject node = Prices.Subject.of(work);
    float[] priced = prices.apply(node, amounts);
    double most = prices.mostCorrection(node, priced);
    double millis = 0;
    for (int kind = 0; kind < priced.length; kind++) {
      millis += priced[kind] * Prices.limited(result[timeColumn + kind], most);
    }
    return millis;
  }

  /** Returns the time of a node's bad case. A graph that gives whole times can't price it. */
  private double badCase(NodeWork bad, Plan.Jit jit, Step step, double priced, float[] result) {
    float[] amounts = encoder.amounts(bad, jit);
    if (manifest.outputs().factors() && manifest.outputs().time() == Manifest.Time.PER_NODE) {
      return millis(bad, amounts, result);
    }
    double millis = priced;
    for (int kind = 0; kind < amounts.length; kind++) {
      millis += amounts[kind] - step.amounts()[kind];
    }
    return Math.max(priced, millis);
  }
}
