package dev.plancast.internal.inference;

import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.feature.EncodedPlan;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.plan.Plan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Scores plans with a trained model. Threads may share one. */
public final class ModelScorer extends WalkingScorer {

  /** About 5 MB of states. */
  public static final int POOL_SLOTS = 8192;

  private final Pricing pricing;
  private final Runner runner;
  private final MemoryPool pool;
  private final Supplier<Scorer> fallback;

  /**
   * Opens a model's graph.
   *
   * @param poolSlots how many sub-plans the memory pool keeps, which may be 0
   * @param fallback scores the plans that read none of the model's tables
   */
  public ModelScorer(ModelContents model, Device device, int poolSlots, Supplier<Scorer> fallback) {
    super(model);
    this.pricing = new Pricing(model.manifest(), encoder);
    this.pool = new MemoryPool(poolSlots);
    this.fallback = fallback;
    this.runner = Runners.open(model, encoder, device);
  }

  @Override
  public List<Prediction> scoreAll(List<Plan> plans) {
    List<@Nullable EncodedPlan> encoded = new ArrayList<>();
    List<EncodedNode> nodes = new ArrayList<>();
    for (Plan plan : plans) {
      EncodedPlan own = encoder.isForeign(plan) ? null : encoder.encode(plan);
      encoded.add(own);
      nodes.addAll(own == null ? List.of() : own.nodes());
    }
    Map<EncodedNode, float[]> results = results(nodes);
    List<Prediction> predictions = new ArrayList<>();
    for (int i = 0; i < plans.size(); i++) {
      Plan plan = plans.get(i);
      EncodedPlan own = encoded.get(i);
      predictions.add(
          own == null ? fallback.get().score(plan) : pricing.predict(plan, own, results));
    }
    return predictions;
  }

  @Override
  public void close() {
    runner.close();
  }

  /** Recalls what the pool has, and runs the graph once on the rest. */
  private Map<EncodedNode, float[]> results(List<EncodedNode> nodes) {
    Map<EncodedNode, float[]> results = new HashMap<>(2 * nodes.size());
    List<EncodedNode> fresh = new ArrayList<>();
    for (EncodedNode node : nodes) {
      float[] recalled = pool.get(node.fingerprint());
      if (recalled == null) {
        fresh.add(node);
      } else {
        results.put(node, recalled);
      }
    }
    if (!fresh.isEmpty()) {
      runner.run(fresh, results);
      fresh.forEach(
          node -> pool.put(node.fingerprint(), Objects.requireNonNull(results.get(node))));
    }
    return results;
  }
}
