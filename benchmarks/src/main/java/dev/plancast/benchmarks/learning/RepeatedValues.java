package dev.plancast.benchmarks.learning;

import dev.plancast.EstimatingConnection;
import dev.plancast.benchmarks.data.Measured;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * Runs a workload three times over, and scores the estimate before each run, with learning and
 * without, against the query's time straight afterwards.
 */
final class RepeatedValues implements LearningExperiment {

  private static final List<String> RUNS = List.of("First run", "Second run", "Third run");

  /** Slower queries would take most of the benchmark's time. */
  private static final double MOST_MILLIS = 150;

  private final ErrorTable errors = new ErrorTable();

  @Override
  public void run(ModelledDatabase target, List<Measured> workload)
      throws IOException, SQLException {
    List<Measured> queries = new ArrayList<>(workload);
    queries.removeIf(query -> query.millis() > MOST_MILLIS);
    Collections.shuffle(queries, new Random(1));
    try (Connection plain = target.plain();
        EstimatingConnection fixed = target.withoutLearning();
        EstimatingConnection learning = ModelledDatabase.connect(target.withNewCopy().learning())) {
      for (String run : RUNS) {
        for (Measured query : queries) {
          BoundQuery call = new BoundQuery(query.sql(), List.of());
          call.run(learning);
          Measured truth = call.analyze(plain);
          errors.add(run + ", learning off", call.estimate(fixed), truth);
          errors.add(run + ", **learning on**", learning.lastEstimate().orElseThrow(), truth);
        }
      }
    }
  }

  @Override
  public void print() {
    errors.print("The same values again: q-error, median and p90");
  }
}
