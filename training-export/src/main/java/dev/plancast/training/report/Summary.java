package dev.plancast.training.report;

import dev.plancast.training.evaluate.Evaluation;
import dev.plancast.training.evaluate.Evaluation.Measure;
import java.util.ArrayList;
import java.util.List;

/** An evaluation in a few lines of text. */
public final class Summary {

  static final List<Integer> LIMITS_MILLIS = List.of(100, 300, 1_000);

  private Summary() {}

  public static List<String> lines(Evaluation evaluation) {
    TextTable table = table("Q-error");
    evaluation.measures().forEach(measure -> add(table, measure));
    List<String> lines = new ArrayList<>(table.lines());
    lines.add("");
    lines.addAll(verdicts(evaluation));
    lines.add("");
    lines.addAll(notes(evaluation));
    return lines;
  }

  static TextTable table(String title) {
    return new TextTable("lrrrrr")
        .row("", "", "plancast", "", "PostgreSQL", "")
        .row(title, "queries", "median", "p90", "median", "p90");
  }

  static void add(TextTable table, Measure measure) {
    table.row(
        measure.name(),
        Display.count(measure.points().size()),
        Display.measure(measure.plancast().median()),
        Display.measure(measure.plancast().p90()),
        Display.measure(measure.postgres().median()),
        Display.measure(measure.postgres().p90()));
  }

  /** Counts the queries that a limit would wrongly refuse, and those that it would miss. */
  static List<String> verdicts(Evaluation evaluation) {
    TextTable table =
        new TextTable("lrrrrr")
            .row("", "queries", "plancast", "", "PostgreSQL", "")
            .row("Wrong verdicts", "over it", "refused", "missed", "refused", "missed");
    for (int limit : LIMITS_MILLIS) {
      Evaluation.Verdicts plancast = evaluation.plancastVerdicts(limit);
      Evaluation.Verdicts postgres = evaluation.postgresVerdicts(limit);
      table.row(
          "Limit of " + Display.count(limit) + " ms",
          Display.count(plancast.rightly() + plancast.missed()),
          Display.count(plancast.wrongly()),
          Display.count(plancast.missed()),
          Display.count(postgres.wrongly()),
          Display.count(postgres.missed()));
    }
    return table.lines();
  }

  /** Returns what a reader must know beside the figures, a sentence at a time. */
  static List<String> notes(Evaluation evaluation) {
    List<String> notes = new ArrayList<>();
    notes.add("A q-error of 1 is exact, and 2 is twice or half the truth.");
    notes.add("PostgreSQL's time is its cost, fitted to these same queries.");
    if (evaluation.measurable() < Evaluation.FEWEST_TESTS) {
      notes.add(
          "Only "
              + evaluation.measurable()
              + " queries take 1 ms or more, which is too few to judge the model's times by.");
    }
    if (!Double.isNaN(evaluation.coverage())) {
      notes.add(
          "The interval held "
              + Display.count(100 * evaluation.coverage())
              + "% of the true times of 1 ms or more.");
    }
    long timeouts = evaluation.trials().stream().filter(trial -> !trial.finished()).count();
    if (timeouts > 0) {
      notes.add("The q-errors leave out the " + timeouts + " that timed out.");
    }
    return notes;
  }
}
