package dev.plancast.benchmarks.learning;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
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
final class Tally {

  private final Map<String, List<Trial>> byMethod = new LinkedHashMap<>();

  void add(String method, Estimate estimate, Measured truth) {
    boolean covered =
        estimate.millisLow() <= truth.millis() && truth.millis() <= estimate.millisHigh();
    add(method, new Trial(truth, estimate.millis(), estimate.rows(), covered));
  }

  void add(String method, double millis, Measured truth) {
    add(method, new Trial(truth, millis, Double.NaN, false));
  }

  private void add(String method, Trial trial) {
    byMethod.computeIfAbsent(method, name -> new ArrayList<>()).add(trial);
  }

  void print(String title) {
    header(title, "Estimate", "Count", "Serial time", "Parallel time", "Rows", "In the interval");
    byMethod.forEach(
        (method, trials) -> {
          List<Trial> full = trials.stream().filter(t -> !Double.isNaN(t.rows)).toList();
          List<Trial> timed = full.stream().filter(t -> t.truth.millis() >= 1).toList();
          double covered = 100.0 * timed.stream().filter(Trial::covered).count() / timed.size();
          row(
              method,
              Integer.toString(trials.size()),
              pair(trials.stream().filter(t -> !t.truth.isParallel()).toList(), Trial::timeError),
              pair(trials.stream().filter(t -> t.truth.isParallel()).toList(), Trial::timeError),
              pair(full, t -> QError.of(t.rows, t.truth.rows())),
              timed.isEmpty() ? "" : number(covered) + "%");
        });
  }

  private record Trial(Measured truth, double millis, double rows, boolean covered) {

    double timeError() {
      return QError.of(millis, truth.millis());
    }
  }
}
