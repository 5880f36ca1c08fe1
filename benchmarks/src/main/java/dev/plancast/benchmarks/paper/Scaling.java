package dev.plancast.benchmarks.paper;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.pair;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.benchmarks.baseline.Target;
import dev.plancast.benchmarks.data.ErrorChart;
import dev.plancast.training.fit.Example;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;

/** Error against the number of labels, on one database and with one seed. */
final class Scaling {

  private static final List<Method> METHODS =
      List.of(Method.POSTGRES, Method.MSCN, Method.POOL, Method.DEFAULT);

  /** Each fit has this many times the labels of the one before, up to all of them. */
  private static final int STEP = 3;

  private static final int FEWEST_LABELS = 500;

  private static final int OVERFIT_PLANS = 100;

  /** With so many copies in groups of their own, each held-out plan is fitted on too. */
  private static final int OVERFIT_COPIES = 5;

  private Scaling() {}

  /** Prints the table, and returns its errors in rows as an SVG chart. */
  static String print(String database, Experiment whole) {
    Deque<Integer> sizes = new ArrayDeque<>(List.of(whole.examples().size()));
    while (sizes.getFirst() / STEP >= FEWEST_LABELS) {
      sizes.addFirst(sizes.getFirst() / STEP);
    }
    ErrorChart chart = new ErrorChart("q-error of rows");
    header("Q-error on " + database + "-test by labels", "Method", "Labels", "Rows", "Time");
    for (Method method : METHODS) {
      for (int size : sizes) {
        FitErrors run = whole.withFirst(size).run(method, 1);
        chart.add(method.shortLabel(), size, run.qErrors(Target.ROWS));
        if (method != Method.POSTGRES || size == sizes.getLast()) {
          row(
              method.label,
              method == Method.POSTGRES ? "" : Integer.toString(size),
              pair(run.qErrors(Target.ROWS)),
              pair(run.qErrors(Target.TIME)));
        }
      }
    }
    return chart.svg();
  }

  /** A network that can't reproduce a hundred labels has a fault that more labels won't mend. */
  static void printOverfit(Experiment experiment) {
    List<Example> plans =
        experiment.examples().stream().filter(Example::finished).limit(OVERFIT_PLANS).toList();
    List<Example> copies = new ArrayList<>();
    for (int copy = 0; copy < OVERFIT_COPIES; copy++) {
      for (Example example : plans) {
        copies.add(new Example(example.plan(), OptionalDouble.empty(), "copy " + copies.size()));
      }
    }
    header("Q-error on the " + plans.size() + " plans that were fitted", "Method", "Rows", "Time");
    try (Fitted fitted = Fitted.of(Method.POOL, experiment.snapshot(), copies, 1)) {
      FitErrors run = FitErrors.of(Method.POOL, fitted, Experiment.measured(plans));
      row(Method.POOL.label, pair(run.qErrors(Target.ROWS)), pair(run.qErrors(Target.TIME)));
    }
  }
}
