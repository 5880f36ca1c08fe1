package dev.plancast.benchmarks.inference;

import dev.plancast.internal.feature.Batch;
import dev.plancast.internal.feature.EncodedPlan;
import dev.plancast.internal.feature.PlanEncoder;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.Graph;
import dev.plancast.internal.inference.ModelScorer;
import dev.plancast.internal.inference.PlannerScorer;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.Plan;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** How scoring gains from batches, threads and the memory pool. Each figure is a speed-up. */
record Throughput(ModelContents model, List<Plan> plans) {

  private static final int ROUNDS = 15;
  private static final int BATCH = 256;

  double batching() throws Exception {
    PlanEncoder encoder = model.encoder();
    List<EncodedPlan> encoded = plans.stream().limit(BATCH).map(encoder::encode).toList();
    try (Graph graph = Graph.open(model.graph(), Device.CPU)) {
      return Stopwatch.ratio(
          ROUNDS,
          () -> encoded.stream().map(plan -> graph.run(batch(List.of(plan), encoder))).toList(),
          () -> graph.run(batch(encoded, encoder)));
    }
  }

  double twoThreads() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try (Scorer scorer = open(0)) {
      Callable<Object> all = () -> plans.stream().map(scorer::score).toList();
      return 2
          * Stopwatch.ratio(
              ROUNDS,
              () -> threads.invokeAll(List.of(all)),
              () -> threads.invokeAll(List.of(all, all)));
    } finally {
      threads.shutdown();
    }
  }

  /** Scores plans that the pool has seen, which share all of their sub-plans with earlier ones. */
  double pool() throws Exception {
    try (Scorer without = open(0);
        Scorer with = open(ModelScorer.POOL_SLOTS)) {
      List<Plan> few = plans.subList(0, 32);
      return Stopwatch.ratio(
          4 * ROUNDS,
          () -> few.stream().map(without::score).toList(),
          () -> few.stream().map(with::score).toList());
    }
  }

  Scorer open(int poolSlots) {
    return new ModelScorer(model, Device.CPU, poolSlots, () -> PlannerScorer.INSTANCE);
  }

  private Batch batch(List<EncodedPlan> some, PlanEncoder encoder) {
    return new Batch(
        some.stream().flatMap(plan -> plan.nodes().stream()).toList(),
        Map.of(),
        encoder.layout(),
        model.manifest().outputs().stateWidth());
  }
}
