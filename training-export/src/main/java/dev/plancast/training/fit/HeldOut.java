package dev.plancast.training.fit;

import dev.plancast.internal.file.Calibration;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelScorer;
import dev.plancast.internal.inference.PlannerScorer;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.training.evaluate.CostFit;
import dev.plancast.training.evaluate.EstimateFigures;
import dev.plancast.training.evaluate.Evaluation;
import dev.plancast.training.evaluate.Trial;
import java.util.List;

/** How an exported model does on the examples that it wasn't fitted on. Immutable. */
final class HeldOut {

  /** Makes an interval span the expected error, in each direction. */
  static final Calibration UNCALIBRATED = new Calibration(-1, 1);

  /** The share of true times that an interval leaves out, on each side. */
  private static final double TAIL = 0.05;

  /** With this many queries of a millisecond or more, the shorter ones aren't calibrated on. */
  private static final int ENOUGH = 100;

  private record Scored(Example example, Prediction prediction) {

    /**
     * Returns the error in units of the expected error, or 0 for one that the plan's bad case
     * foresaw. An interval must hold slow spells too.
     */
    double standardError() {
      double truth = example.millis() * example.slowdown();
      boolean foreseen =
          truth > UNCALIBRATED.high(prediction.millis(), prediction.spread())
              && truth <= prediction.millisHigh();
      return foreseen
          ? 0
          : Calibration.error(prediction.millis(), truth) / Math.max(1e-3, prediction.spread());
    }
  }

  private final List<Scored> trials;
  private final CostFit cost;

  /** Scores the validation examples with a model that is {@link #UNCALIBRATED}. */
  HeldOut(ModelContents draft, Split split) {
    try (Scorer scorer = new ModelScorer(draft, Device.CPU, 0, () -> PlannerScorer.INSTANCE)) {
      trials =
          split.validation().stream()
              .map(example -> new Scored(example, scorer.score(example.plan())))
              .toList();
    }
    cost =
        CostFit.fit(
            split.training().stream().filter(Example::finished).map(Example::plan).toList());
  }

  /** Takes conformal quantiles, which err on the wide side when there are few examples. */
  Calibration calibration() {
    List<Scored> timed = trials.stream().filter(trial -> trial.example().millis() >= 1).toList();
    double[] errors =
        (timed.size() >= ENOUGH ? timed : trials)
            .stream()
                .filter(trial -> trial.example().finished() || trial.standardError() > 0)
                .mapToDouble(Scored::standardError)
                .sorted()
                .toArray();
    int outside = Math.max(0, (int) (TAIL * (errors.length + 1)) - 1);
    double atLeast = errors.length * TAIL < 1 ? 3 : 0.5;
    return new Calibration(
        Math.min(-atLeast, errors[outside]),
        Math.max(atLeast, errors[errors.length - 1 - outside]));
  }

  /** Returns the trials, each named after its example's group. */
  Evaluation evaluation() {
    return new Evaluation(
        trials.stream()
            .map(
                it ->
                    new Trial(
                        it.example().group(),
                        EstimateFigures.of(it.prediction()),
                        it.example().plan(),
                        it.example().timeoutMillis()))
            .toList(),
        cost);
  }
}
