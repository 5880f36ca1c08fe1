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
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** How scoring gains from batches, threads and the memory pool. Each figure is a speed-up. */
record Throughput(ModelContents model, List<Plan> plans) {

  private static final int ROUNDS = 31;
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
    try (Scorer scorer = open(model, 0)) {
      return twoThreads(() -> plans.stream().map(scorer::score).toList());
    }
  }

  /** What the machine's second core is worth to arithmetic that shares nothing. */
  static double twoThreadsAlone() throws Exception {
    return twoThreads(() -> BigInteger.valueOf(3).pow(1_000_000));
  }

  /** Scores plans whose sub-plans are all in the pool. */
  double poolOnKnown() throws Exception {
    return pool(plans.subList(0, 32), ModelScorer.POOL_SLOTS);
  }

  /** Scores plans that share some sub-plans, with a pool too small to recall the round before. */
  double poolOnAlternatives(List<Plan> alternatives) throws Exception {
    return pool(alternatives, 128);
  }

  static Scorer open(ModelContents model, int poolSlots) {
    return new ModelScorer(model, Device.CPU, poolSlots, () -> PlannerScorer.INSTANCE);
  }

  private static double twoThreads(Callable<Object> work) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try {
      return 2
          * Stopwatch.ratio(
              ROUNDS,
              () -> threads.invokeAll(List.of(work)),
              () -> threads.invokeAll(List.of(work, work)));
    } finally {
      threads.shutdown();
    }
  }

  private double pool(List<Plan> scored, int slots) throws Exception {
    try (Scorer without = open(model, 0);
        Scorer with = open(model, slots)) {
      return Stopwatch.ratio(
          ROUNDS,
          () -> scored.stream().map(without::score).toList(),
          () -> scored.stream().map(with::score).toList());
    }
  }

  private static Object run(Graph graph, List<EncodedNode> nodes) {
    Map<EncodedNode, float[]> results = new HashMap<>(2 * nodes.size());
    graph.run(nodes, results);
    return results;
  }
}
