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
final class ChangingValues implements Experiment {

  private static final int STATEMENTS = 12;
  private static final int RUNS = 12;
  private static final int PASSES = 3;
  private static final double MOST_MILLIS = 100;

  /** The weights that the moving average gives to the latest run. */
  private static final List<Double> WEIGHTS = List.of(0.1, 0.3, 0.5);

  private final Tally tally = new Tally();

  @Override
  public void run(Stage stage, List<Measured> workload) throws IOException, SQLException {
    List<Call> calls = calls(workload);
    List<Double> observed = new ArrayList<>();
    EstimateListener stopwatch =
        new EstimateListener() {
          @Override
          public void onOutcome(Execution execution, Outcome outcome) {
            observed.add(outcome.millis());
          }
        };
    Map<String, double[]> rates = new HashMap<>();
    try (Connection plain = stage.plain();
        EstimatingConnection fixed = stage.withoutLearning();
        EstimatingConnection learning = Stage.connect(stage.learning(stopwatch))) {
      List<Measured> truths = Call.measure(calls, plain, PASSES);
      for (int i = 0; i < calls.size(); i++) {
        Call call = calls.get(i);
        call.run(learning);
        Estimate estimate = learning.lastEstimate().orElseThrow();
        double rate = observed.get(i) / estimate.plannerCost();
        double[] averages = rates.get(call.sql());
        if (averages == null) {
          // The peer has nothing to say of a first run, so none is scored.
          rates.put(call.sql(), WEIGHTS.stream().mapToDouble(weight -> rate).toArray());
          continue;
        }
        tally.add("Learning off", call.estimate(fixed), truths.get(i));
        tally.add("**Learning on**", estimate, truths.get(i));
        for (int w = 0; w < averages.length; w++) {
          String peer = "Cost times a moving average, weight " + WEIGHTS.get(w);
          tally.add(peer, averages[w] * estimate.plannerCost(), truths.get(i));
          averages[w] += WEIGHTS.get(w) * (rate - averages[w]);
        }
      }
    }
  }

  private static List<Call> calls(List<Measured> workload) {
    Random random = new Random(1);
    Templates templates = new Templates(workload);
    List<Measured> queries = new ArrayList<>(workload);
    Collections.shuffle(queries, random);
    Map<String, List<Call>> byStatement = new HashMap<>();
    for (Measured query : queries) {
      List<Call> calls = templates.calls(query.sql(), RUNS);
      if (byStatement.size() < STATEMENTS
          && query.millis() <= MOST_MILLIS
          && calls.size() == RUNS) {
        byStatement.put(calls.get(0).sql(), calls);
      }
    }
    List<Call> all = new ArrayList<>();
    byStatement.values().forEach(all::addAll);
    Collections.shuffle(all, random);
    return all;
  }

  @Override
  public void print() {
    tally.print("Prepared statements with changing values: q-error, median and p90");
  }
}
