package dev.plancast.benchmarks.accuracy;

import static java.util.stream.Collectors.groupingBy;

import dev.plancast.benchmarks.data.VerdictLimits;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/**
 * How often a guard would have been wrong. Immutable.
 *
 * @param planner with the best cost limit in hindsight, for each database and each time limit
 */
record Verdicts(long judged, long model, long planner) {

  static Verdicts of(List<TestedQuery> trials) {
    long judged = 0;
    long model = 0;
    long planner = 0;
    for (List<TestedQuery> database :
        trials.stream().collect(groupingBy(TestedQuery::database)).values()) {

      for (double limit : VerdictLimits.of(database.get(0).database())) {
        List<TestedQuery> clear =
            database.stream()
                .filter(trial -> VerdictLimits.isClear(trial.truth().millis(), limit))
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

  private static long wrong(
      List<TestedQuery> trials, double limit, Predicate<TestedQuery> refused) {
    return trials.stream()
        .filter(trial -> refused.test(trial) != (trial.truth().millis() >= limit))
        .count();
  }
}
