package dev.plancast.training.fit;

import dev.plancast.internal.file.Calibration;
import dev.plancast.internal.file.Manifest;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.training.UserError;
import dev.plancast.training.evaluate.Evaluation;
import dev.plancast.training.report.TrainingSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A model, and how it did on held-out queries. Immutable.
 *
 * @param curve the validation error, before fitting and at even steps during it
 * @param cutShort whether the deadline ended fitting
 */
public record TrainedModel(
    ModelContents contents, Evaluation heldOut, List<Double> curve, boolean cutShort) {

  /** Calibrates a draft on the held-out examples, and notes in its manifest how it did on them. */
  static TrainedModel of(ModelContents draft, Split split, Fit.Outcome outcome) {
    HeldOut heldOut = new HeldOut(draft, split);
    Evaluation evaluation = heldOut.evaluation();
    Map<String, String> training = outcome.settings().describe();
    training.put("queries fitted", Integer.toString(split.training().size()));
    training.put("queries held out", Integer.toString(split.validation().size()));
    boolean judged = TrainingSummary.tooFew(evaluation).isEmpty();
    String unknown = "unknown: too few queries were held out";
    training.put(
        "rows q-error (median, p90)",
        evaluation.trials().size() >= Evaluation.FEWEST_TESTS
            ? Comparison.of(evaluation.rows()).toString()
            : unknown);
    training.put(
        "time q-error (median, p90)",
        judged ? Comparison.of(evaluation.time()).toString() : unknown);
    return new TrainedModel(
        described(draft, heldOut.calibration(), training),
        evaluation,
        outcome.curve(),
        outcome.cutShort());
  }

  /** Calibrates and compares the model on other examples, to which PostgreSQL's cost is fitted. */
  public TrainedModel judgedOn(List<Example> examples) {
    HeldOut others =
        new HeldOut(with(HeldOut.UNCALIBRATED).contents, new Split(examples, examples));
    ModelContents calibrated = with(others.calibration()).contents;
    return new TrainedModel(calibrated, others.evaluation(), curve, cutShort);
  }

  public Comparison rows() {
    return Comparison.of(heldOut.rows());
  }

  public Comparison time() {
    return Comparison.of(heldOut.time());
  }

  public TrainedModel with(Calibration calibration) {
    ModelContents calibrated = described(contents, calibration, contents.manifest().training());
    return new TrainedModel(calibrated, heldOut, curve, cutShort);
  }

  /** Writes the model for its owner alone. A failure leaves an existing file as it was. */
  public void write(Path file) {
    try {
      ModelFile.write(contents, file);
    } catch (IOException e) {
      throw new UserError("the model can't be written to " + file + ": " + e);
    }
  }

  /** Compares the model with PostgreSQL, in words for the user. */
  public String summary() {

    List<String> lines =
        new ArrayList<>(TrainingSummary.lines(heldOut, trial -> Example.isLogged(trial.name())));
    Comparison rows = rows();
    Comparison time = time();
    Optional<String> tooFew = TrainingSummary.tooFew(heldOut);
    if (tooFew.isPresent()) {
      lines.add(tooFew.get());
    } else if (!rows.isBetter() || !time.isBetter()) {
      String what = rows.isBetter() ? "time" : time.isBetter() ? "rows" : "rows or time";
      lines.add(
          "The model is no better than PostgreSQL at "
              + what
              + ". More minutes or a fuller workload may help.");
    }
    if (cutShort) {
      lines.add(
          "Time ran out during fitting, so another run on these labels may give another model.");
    }
    return String.join(System.lineSeparator(), lines);
  }

  private static ModelContents described(
      ModelContents model, Calibration calibration, Map<String, String> training) {
    Manifest manifest =
        new Manifest(
            model.manifest().features(), model.manifest().outputs(), calibration, training);
    return new ModelContents(
        manifest, model.graph(), model.vocabulary(), model.snapshot(), model.strings());
  }
}
