package dev.plancast.training.fit;

import dev.plancast.internal.cardinality.PlanTop;
import dev.plancast.internal.file.Calibration;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelScorer;
import dev.plancast.internal.inference.PlannerScorer;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.training.evaluate.CostFit;
import dev.plancast.training.evaluate.QError;
import dev.plancast.training.evaluate.QErrors;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** How an exported model does on the examples that it wasn't fitted on. Immutable. */
final class HeldOut {

  /** Makes an interval span the expected error, in each direction. */
  static final Calibration UNCALIBRATED = new Calibration(-1, 1);

  /** The share of true times that an interval leaves out, on each side. */
  private static final double TAIL = 0.05;

  /** With this many queries of a millisecond or more, the shorter ones aren't calibrated on. */
  private static final int ENOUGH = 100;

  private record Trial(Example example, Prediction prediction) {

    double rows() {
      return PlanTop.result(example.plan().root()).actual().map(PlanNode.Actual::rows).orElse(0.0);
    }

    /** Returns the error in units of the expected error, which a draft's interval spans. */
    double standardError() {
      double spread =
          Calibration.error(prediction.millis(), prediction.millisHigh()) - Calibration.MARGIN;
      return Calibration.error(prediction.millis(), example.millis()) / Math.max(1e-3, spread);
    }
  }

  private final List<Trial> trials;
  private final CostFit cost;

  /** Scores the validation examples with a model that is {@link #UNCALIBRATED}. */
  HeldOut(ModelContents draft, Split split) {
    try (Scorer scorer = new ModelScorer(draft, Device.CPU, 0, () -> PlannerScorer.INSTANCE)) {
      trials =
          split.validation().stream()
              .map(example -> new Trial(example, scorer.score(example.plan())))
              .toList();
    }
    cost =
        CostFit.fit(
            split.training().stream().filter(Example::finished).map(Example::plan).toList());
  }

  /** Takes conformal quantiles, which err on the wide side when there are few examples. */
  Calibration calibration() {
    List<Trial> timed = trials.stream().filter(trial -> trial.example().millis() >= 1).toList();
    double[] errors =
        (timed.size() >= ENOUGH ? timed : trials)
            .stream()
                .filter(trial -> trial.example().finished() || trial.standardError() > 0)
                .mapToDouble(Trial::standardError)
                .sorted()
                .toArray();
    int outside = Math.max(0, (int) (TAIL * (errors.length + 1)) - 1);
    double atLeast = errors.length * TAIL < 1 ? 3 : 0.5;
    return new Calibration(
        Math.min(-atLeast, errors[outside]),
        Math.max(atLeast, errors[errors.length - 1 - outside]));
  }

  Comparison rows() {
    return compare(
        trial -> trial.prediction().rows(), trial -> trial.prediction().plannerRows(), Trial::rows);
  }

  Comparison time() {
    return compare(
        trial -> trial.prediction().millis(),
        trial -> cost.millis(trial.example().plan()),
        trial -> trial.example().millis());
  }

  private Comparison compare(
      ToDoubleFunction<Trial> model,
      ToDoubleFunction<Trial> planner,
      ToDoubleFunction<Trial> truth) {
    return new Comparison(errors(model, truth), errors(planner, truth));
  }

  private QErrors errors(ToDoubleFunction<Trial> estimate, ToDoubleFunction<Trial> truth) {
    return QErrors.of(
        trials.stream()
            .filter(trial -> trial.example().finished())
            .mapToDouble(
                trial -> QError.of(estimate.applyAsDouble(trial), truth.applyAsDouble(trial)))
            .toArray());
  }
}
