package dev.plancast.training.report;

import dev.plancast.training.evaluate.Evaluation;
import dev.plancast.training.evaluate.Evaluation.Measure;
import java.util.ArrayList;
import java.util.List;

/** An evaluation in a few lines of text. */
public final class Summary {

  private Summary() {}

  public static List<String> lines(Evaluation evaluation) {
    TextTable table =
        new TextTable("lrrrrr")
            .row("", "", "plancast", "", "PostgreSQL", "")
            .row("Q-error", "queries", "median", "p90", "median", "p90");
    for (Measure measure : evaluation.measures()) {
      table.row(
          measure.name(),
          Figures.count(measure.points().size()),
          Figures.measure(measure.plancast().median()),
          Figures.measure(measure.plancast().p90()),
          Figures.measure(measure.postgres().median()),
          Figures.measure(measure.postgres().p90()));
    }
    List<String> lines = new ArrayList<>(table.lines());
    lines.add("");
    lines.addAll(notes(evaluation));
    return lines;
  }

  /** Returns what a reader must know beside the figures, a sentence at a time. */
  static List<String> notes(Evaluation evaluation) {
    List<String> notes = new ArrayList<>();
    notes.add("A q-error of 1 is exact, and 2 is twice or half the truth.");
    notes.add("PostgreSQL's time is its cost, fitted to these same queries.");
    if (!Double.isNaN(evaluation.coverage())) {
      notes.add(
          "The interval held "
              + Figures.count(100 * evaluation.coverage())
              + "% of the true times of 1 ms or more.");
    }
    long timeouts = evaluation.trials().stream().filter(trial -> !trial.finished()).count();
    if (timeouts > 0) {
      notes.add("The q-errors leave out the " + timeouts + " that timed out.");
    }
    return notes;
  }
}
