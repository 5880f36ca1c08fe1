package dev.plancast.training.report;

import dev.plancast.training.evaluate.Evaluation;
import dev.plancast.training.evaluate.Evaluation.Measure;
import dev.plancast.training.evaluate.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** How a new model did on the queries that it wasn't fitted on, in a few lines of text. */
public final class TrainingSummary {
  /** Estimates of quicker queries decide nothing, and are so many that they hide the rest. */
  private static final int SLOW_MILLIS = 100;

  private TrainingSummary() {}

  /** Returns what to say of the figures that are left out, if too few queries stand behind them. */
  public static Optional<String> tooFew(Evaluation heldOut) {
    return heldOut.measurable() >= Evaluation.FEWEST_TESTS
        ? Optional.empty()
        : Optional.of(
            "There were too few labels to judge this model: of "
                + heldOut.trials().size()
                + " held-out queries, "
                + heldOut.measurable()
                + " take 1 ms or more, and it takes "
                + Evaluation.FEWEST_TESTS
                + ". How good its times and its intervals are is unknown. Allow more minutes or a larger database, or check it with plancast evaluate.");
  }

  /**
   * Returns the lines.
   *
   * @param logged picks the queries of logged shapes, each of which has its shape for a name
   */
  public static List<String> lines(Evaluation heldOut, Predicate<Trial> logged) {
    Evaluation ofLog = heldOut.only(logged);
    long shapes = ofLog.trials().stream().map(Trial::name).distinct().count();
    TextTable table = Summary.table("Held-out q-error");
    add(table, "all", heldOut, heldOut);
    add(
        table,
        SLOW_MILLIS + " ms or more",
        heldOut.only(trial -> trial.millis() >= SLOW_MILLIS),
        heldOut);
    add(table, shapes + (shapes == 1 ? " logged shape" : " logged shapes"), ofLog, heldOut);
    List<String> lines = new ArrayList<>(table.lines());
    lines.add("");
    lines.addAll(Summary.verdicts(heldOut));
    lines.add("");
    lines.add(
        "A q-error of 1 is exact. PostgreSQL's time is its cost, fitted to the training queries.");
    lines.add(
        shapes == 0
            ? "No logged shape was held out. Generated queries are easier than real ones, so check the model with plancast evaluate."
            : "Generated queries are easier than real ones, so go by the logged shapes, or by plancast evaluate.");
    return lines;
  }

  private static void add(TextTable table, String name, Evaluation part, Evaluation all) {
    if (!part.rows().points().isEmpty()) {
      add(table, new Measure("Rows, " + name, part.rows().points()), all.trials().size());
      add(table, new Measure("Time, " + name, part.time().points()), all.measurable());
    }
  }

  private static void add(TextTable table, Measure measure, long evidence) {
    if (evidence >= Evaluation.FEWEST_TESTS) {
      Summary.add(table, measure);
    } else {
      table.row(measure.name(), Display.count(measure.points().size()), "too few", "", "too few");
    }
  }
}
