package dev.plancast.benchmarks.accuracy;

import static java.util.stream.Collectors.groupingBy;

import dev.plancast.benchmarks.data.Datasets;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/**
 * How often a guard would have been wrong. Immutable.
 *
 * @param planner with the best cost limit in hindsight, for each database and each time limit
 */
record Verdicts(long judged, long model, long planner) {

  private static final double[] SMALL_LIMITS = {30, 100, 300};
  private static final double[] LARGE_LIMITS = {100, 300, 1000};

  /** A query within this factor of a limit could go either way, and isn't judged. */
  private static final double MARGIN = 1.5;

  static Verdicts of(List<Trial> trials) {
    long judged = 0;
    long model = 0;
    long planner = 0;
    for (List<Trial> database : trials.stream().collect(groupingBy(Trial::database)).values()) {
      boolean large = Datasets.isLarge(database.get(0).database());
      for (double limit : large ? LARGE_LIMITS : SMALL_LIMITS) {
        List<Trial> clear =
            database.stream()
                .filter(
                    trial ->
                        trial.truth().millis() < limit / MARGIN
                            || trial.truth().millis() > limit * MARGIN)
                .toList();
        judged += clear.size();
        model += wrong(clear, limit, trial -> trial.estimate().millis() >= limit);
        planner +=
            DoubleStream.concat(
                    clear.stream().mapToDouble(trial -> trial.estimate().plannerCost()),
                    DoubleStream.of(Double.MAX_VALUE))
                .mapToLong(
                    cost -> wrong(clear, limit, trial -> trial.estimate().plannerCost() >= cost))
                .min()
                .orElseThrow();
      }
    }
    return new Verdicts(judged, model, planner);
  }

  private static long wrong(List<Trial> trials, double limit, Predicate<Trial> refused) {
    return trials.stream()
        .filter(trial -> refused.test(trial) != (trial.truth().millis() >= limit))
        .count();
  }
}
