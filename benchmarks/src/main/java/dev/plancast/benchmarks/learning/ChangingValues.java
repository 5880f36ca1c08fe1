package dev.plancast.benchmarks.learning;

import dev.plancast.Estimate;
import dev.plancast.EstimateListener;
import dev.plancast.EstimatingConnection;
import dev.plancast.Execution;
import dev.plancast.Outcome;
import dev.plancast.benchmarks.data.Measured;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Runs prepared statements in a random order, never with the same values twice. The peer is the
 * planner's cost times a moving average of time per cost, kept for each statement.
 */
final class ChangingValues implements LearningExperiment {

  private static final int STATEMENTS = 12;
  private static final int RUNS = 12;

  private static final double MOST_MILLIS = 100;

  /** The weights that the moving average gives to the latest run. */
  private static final List<Double> WEIGHTS = List.of(0.1, 0.3, 0.5);

  private final ErrorTable errors = new ErrorTable();

  @Override
  public void run(ModelledDatabase target, List<Measured> workload)
      throws IOException, SQLException {
    List<BoundQuery> calls = calls(workload);
    List<Double> observed = new ArrayList<>();
    EstimateListener stopwatch =
        new EstimateListener() {
          @Override
          public void onOutcome(Execution execution, Outcome outcome) {
            observed.add(outcome.millis());
          }
        };
    Map<String, double[]> rates = new HashMap<>();
    try (Connection plain = target.plain();
        EstimatingConnection fixed = target.withoutLearning();
        EstimatingConnection learning =
            ModelledDatabase.connect(target.withNewCopy().learning(stopwatch))) {

      for (int i = 0; i < calls.size(); i++) {
        BoundQuery call = calls.get(i);
        call.run(learning);
        Estimate estimate = learning.lastEstimate().orElseThrow();
        Measured truth = call.analyze(plain);
        double rate = observed.get(i) / estimate.plannerCost();
        double[] averages = rates.get(call.sql());
        if (averages == null) {
          // The peer has nothing to say of a first run, so none is scored.
          rates.put(call.sql(), WEIGHTS.stream().mapToDouble(weight -> rate).toArray());
          continue;
        }
        errors.add("Learning off", call.estimate(fixed), truth);
        errors.add("**Learning on**", estimate, truth);
        for (int w = 0; w < averages.length; w++) {
          String peer = "Cost times a moving average, weight " + WEIGHTS.get(w);
          errors.add(peer, averages[w] * estimate.plannerCost(), truth);
          averages[w] += WEIGHTS.get(w) * (rate - averages[w]);
        }
      }
    }
  }

  private static List<BoundQuery> calls(List<Measured> workload) {
    Random random = new Random(1);
    Templates templates = new Templates(workload);
    List<Measured> queries = new ArrayList<>(workload);
    Collections.shuffle(queries, random);
    Map<String, List<BoundQuery>> byStatement = new HashMap<>();
    for (Measured query : queries) {
      List<BoundQuery> calls = templates.calls(query.sql(), RUNS);
      if (byStatement.size() < STATEMENTS
          && query.millis() <= MOST_MILLIS
          && calls.size() == RUNS) {
        byStatement.put(calls.get(0).sql(), calls);
      }
    }
    List<BoundQuery> all = new ArrayList<>();
    byStatement.values().forEach(all::addAll);
    Collections.shuffle(all, random);
    return all;
  }

  @Override
  public void print() {
    errors.print("Prepared statements with changing values: q-error, median and p90");
  }
}
