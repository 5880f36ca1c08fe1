package dev.plancast.benchmarks.inference;

import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.feature.PlanEncoder;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.Graph;
import dev.plancast.internal.inference.ModelScorer;
import dev.plancast.internal.inference.PlannerScorer;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.plan.Plan;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** How scoring gains from batches, threads and the memory pool. Each figure is a speed-up. */
record Throughput(ModelContents model, List<Plan> plans) {

  private static final int ROUNDS = 41;
  private static final int BATCH = 256;

  double batching() throws Exception {
    PlanEncoder encoder = model.encoder();
    List<List<EncodedNode>> each =
        plans.stream().limit(BATCH).map(plan -> encoder.encode(plan).nodes()).toList();
    List<EncodedNode> all = each.stream().flatMap(List::stream).toList();
    int stateWidth = model.manifest().outputs().stateWidth();
    try (Graph graph = new Graph(model.graph(), encoder.layout(), stateWidth, Device.CPU)) {
      return Stopwatch.ratio(
          ROUNDS,
          () -> each.stream().map(nodes -> run(graph, nodes)).toList(),
          () -> run(graph, all));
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
          ROUNDS,
          () -> few.stream().map(without::score).toList(),
          () -> few.stream().map(with::score).toList());
    }
  }

  Scorer open(int poolSlots) {
    return new ModelScorer(model, Device.CPU, poolSlots, () -> PlannerScorer.INSTANCE);
  }

  private static Object run(Graph graph, List<EncodedNode> nodes) {
    Map<EncodedNode, float[]> results = new HashMap<>(2 * nodes.size());
    graph.run(nodes, results);
    return results;
  }
}
