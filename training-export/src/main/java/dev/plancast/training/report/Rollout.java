package dev.plancast.training.report;

import dev.plancast.training.evaluate.Evaluation;
import java.util.ArrayList;
import java.util.List;

/**
 * Whether a new model may replace the one in use, by their estimates of the same runs. Immutable.
 */
public record Rollout(Evaluation candidate, Evaluation inUse) {

  /** Two trainings on one database differ by a few per cent, so only more than this is worse. */
  private static final double WORSE = 1.1;

  /** A query near a limit falls on either side by chance, so this share of verdicts may change. */
  private static final double VERDICTS_BY_CHANCE = 0.02;

  /** Returns why the new model shouldn't be rolled out, or nothing if it may be. */
  public List<String> objections() {
    long measurable = Math.max(candidate.measurable(), inUse.measurable());
    if (measurable < Evaluation.FEWEST_TESTS) {
      return List.of(
          "only "
              + measurable
              + " queries take 1 ms or more, and it takes "
              + Evaluation.FEWEST_TESTS
              + " to judge");
    }
    List<String> objections = new ArrayList<>();
    if (error(candidate.time()) > WORSE * error(inUse.time())) {
      objections.add("its times are worse");
    }
    if (error(candidate.rows()) > WORSE * error(inUse.rows())) {
      objections.add("its rows are worse");
    }
    int verdicts = Summary.LIMITS_MILLIS.size() * candidate.trials().size();
    if (wrongVerdicts(candidate) - wrongVerdicts(inUse) > VERDICTS_BY_CHANCE * verdicts) {
      objections.add("more of its verdicts are wrong");
    }
    return objections;
  }

  public List<String> lines() {
    List<String> lines =
        new ArrayList<>(
            new TextTable("lrr")
                .row("", "new", "in use")
                .row(
                    "Rows, geometric mean q-error",
                    Display.measure(error(candidate.rows())),
                    Display.measure(error(inUse.rows())))
                .row(
                    "Time, geometric mean q-error",
                    Display.measure(error(candidate.time())),
                    Display.measure(error(inUse.time())))
                .row(
                    "Wrong verdicts",
                    Display.count(wrongVerdicts(candidate)),
                    Display.count(wrongVerdicts(inUse)))
                .lines());
    List<String> objections = objections();
    lines.add(
        objections.isEmpty()
            ? "The new model is no worse than the one in use."
            : "Keep the model in use, and not the new one: "
                + String.join(", and ", objections)
                + ".");
    return lines;
  }

  private static double error(Evaluation.Measure measure) {
    return measure.plancast().geometricMean();
  }

  private static int wrongVerdicts(Evaluation evaluation) {
    return Summary.LIMITS_MILLIS.stream()
        .map(evaluation::plancastVerdicts)
        .mapToInt(each -> each.wrongly() + each.missed())
        .sum();
  }
}
