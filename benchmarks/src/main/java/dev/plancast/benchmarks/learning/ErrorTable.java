package dev.plancast.benchmarks.learning;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.pair;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.Estimate;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.training.evaluate.QError;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The errors of several ways to estimate, as a table with a row for each. */
final class ErrorTable {

  private final Map<String, List<Scored>> byMethod = new LinkedHashMap<>();

  void add(String method, Estimate estimate, Measured truth) {
    boolean covered =
        estimate.millisLow() <= truth.millis() && truth.millis() <= estimate.millisHigh();
    add(method, new Scored(truth, estimate.millis(), estimate.rows(), covered));
  }

  void add(String method, double millis, Measured truth) {
    add(method, new Scored(truth, millis, Double.NaN, false));
  }

  private void add(String method, Scored trial) {
    // A q-error counts all shorter times as exact, which would hide any difference.
    if (trial.truth.millis() >= 1) {
      byMethod.computeIfAbsent(method, name -> new ArrayList<>()).add(trial);
    }
  }

  void print(String title) {
    header(title, "Estimate", "Count", "Time", "Rows", "In the interval");
    byMethod.forEach(
        (method, trials) -> {
          List<Scored> full = trials.stream().filter(t -> !Double.isNaN(t.rows)).toList();
          double covered = 100.0 * full.stream().filter(Scored::covered).count() / full.size();
          row(
              method,
              Integer.toString(trials.size()),
              pair(trials, Scored::timeError),
              pair(full, t -> QError.of(t.rows, t.truth.rows())),
              full.isEmpty() ? "" : Math.round(covered) + "%");
        });
  }

  private record Scored(Measured truth, double millis, double rows, boolean covered) {

    double timeError() {
      return QError.of(millis, truth.millis());
    }
  }
}
