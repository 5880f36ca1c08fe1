package dev.plancast.benchmarks.learning;

import dev.plancast.EstimatingConnection;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.internal.plan.Plan;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import javax.sql.DataSource;

/** Runs a workload three times over, and then asks what a fourth run of each query would take. */
final class RepeatedValues implements Experiment {

  private static final List<String> RUNS = List.of("First run", "Second run", "Third run");

  /** Slower queries would take most of the benchmark's time. */
  private static final double MOST_MILLIS = 500;

  private final Tally tally = new Tally();

  @Override
  public void run(Stage stage, List<Measured> workload) throws IOException, SQLException {
    List<Measured> queries = new ArrayList<>(workload);
    queries.removeIf(query -> query.millis() > MOST_MILLIS);
    Collections.shuffle(queries, new Random(1));
    DataSource source = stage.learning();
    try (EstimatingConnection fixed = stage.withoutLearning();
        EstimatingConnection plain = Stage.connect(source);
        EstimatingConnection compiling = Stage.connect(source)) {
      for (Measured query : queries) {
        tally.add("Learning off", fixed.estimate(query.sql()), query);
      }
      for (String run : RUNS) {
        for (Measured query : queries) {
          // As for the truth: parallel plans are slower on a connection that has loaded JIT.
          EstimatingConnection learning = query.plan().jit() == Plan.Jit.NONE ? plain : compiling;
          new Call(query.sql(), List.of()).run(learning);
          tally.add(run, learning.lastEstimate().orElseThrow(), query);
        }
      }
      for (Measured query : queries) {
        tally.add("**Fourth run**", plain.estimate(query.sql()), query);
      }
    }
  }

  @Override
  public void print() {
    tally.print("The same values again: q-error, median and p90");
  }
}
