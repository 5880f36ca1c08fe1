package dev.plancast.benchmarks.baseline;

import dev.plancast.internal.cardinality.PlanTop;
import dev.plancast.internal.plan.Operation;
import dev.plancast.internal.plan.Plan;
import dev.plancast.training.fit.Example;
import java.util.List;

/** What a learned baseline predicts, as a logarithm. */
public enum Target {
  ROWS {
    @Override
    boolean teaches(Example example) {
      return example.finished() && !returnsOneRow(example.plan());
    }

    @Override
    double log(Example example) {
      double rows = PlanTop.result(example.plan().root()).actual().orElseThrow().rows();
      return Math.log(Math.max(1, rows));
    }

    /** SQL's own bounds are given to every baseline, so that none loses on a mere count(*). */
    @Override
    double estimate(Plan plan, double log) {
      return returnsOneRow(plan)
          ? 1
          : Math.min(Math.exp(log), plan.limit().orElse(Double.MAX_VALUE));
    }
  },
  TIME {
    /**
     * A stopped query counts as if it had ended then, as leaving it out would hide the slow ones.
     */
    @Override
    boolean teaches(Example example) {
      return example.finished() || example.timeoutMillis().isPresent();
    }

    @Override
    double log(Example example) {
      return Math.log(Math.max(SHORTEST_MILLIS, example.millis()));
    }

    @Override
    double estimate(Plan plan, double log) {
      return Math.exp(log);
    }
  };

  private static final double SHORTEST_MILLIS = 0.1;

  abstract boolean teaches(Example example);

  abstract double log(Example example);

  abstract double estimate(Plan plan, double log);

  List<Example> usable(List<Example> examples) {
    return examples.stream().filter(this::teaches).toList();
  }

  private static boolean returnsOneRow(Plan plan) {
    return plan.root().operation() == Operation.PLAIN_AGGREGATE;
  }
}
