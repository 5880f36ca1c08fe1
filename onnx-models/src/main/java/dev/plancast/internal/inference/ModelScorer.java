package dev.plancast.internal.inference;

import dev.plancast.internal.cardinality.Flow;
import dev.plancast.internal.catalog.Catalog;
import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.feature.EncodedPlan;
import dev.plancast.internal.feature.EncodedPlan.Step;
import dev.plancast.internal.feature.PlanEncoder;
import dev.plancast.internal.file.Manifest;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Scores plans with a trained model. Threads may share one. */
public final class ModelScorer implements Scorer {

  /** About 5 MB of states. */
  public static final int POOL_SLOTS = 8192;

  /** Few labels have a node that handles more rows than this. */
  private static final double MANY_ROWS = 1e7;

  /** The executor passes a row on in no less. */
  private static final double LEAST_MILLIS_PER_ROW = 1e-5;

  private final Manifest manifest;
  private final Catalog catalog;
  private final PlanEncoder encoder;
  private final Writes writes;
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
    this.manifest = model.manifest();
    this.catalog = model.snapshot().catalog();
    this.encoder = model.encoder();
    this.writes = new Writes(catalog);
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
      predictions.add(own == null ? fallback.get().score(plan) : predict(plan, own, results));
    }
    return predictions;
  }

  @Override
  public boolean needsSchemas(Plan plan) {
    return plan.root().anyMatch(this::isAmbiguous);
  }

  @Override
  public Catalog catalog() {
    return catalog;
  }

  @Override
  public void rescale(TableName table, double growth) {
    encoder.rescale(table, growth);
  }

  @Override
  public void gainedIndex(TableName table) {
    writes.gainedIndex(table);
  }

  @Override
  public void close() {
    runner.close();
  }

  private boolean isAmbiguous(PlanNode node) {
    return node.target().schema().isEmpty() && catalog.isAmbiguous(node.target().relation());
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

  private Prediction predict(Plan plan, EncodedPlan encoded, Map<EncodedNode, float[]> results) {
    Manifest.Outputs outputs = manifest.outputs();
    Step root = encoded.steps().get(0);
    float[] rootResult = Objects.requireNonNull(results.get(root.encoded()));
    double rate = outputs.time() == Manifest.Time.PER_NODE ? 0 : costRate(root, rootResult);
    Predictions predictions = new Predictions(plan);
    for (Step step : encoded.steps()) {
      float[] result = Objects.requireNonNull(results.get(step.encoded()));
      double millis =
          outputs.time() == Manifest.Time.PER_NODE
              ? Result.millis(result)
              : rate * PlannerScorer.cost(step.flow());
      predictions.add(
          step.flow(),
          step.depth(),
          outputs.rows() ? Result.rows(result) : step.flow().rows(),
          Math.max(millis, leastMillis(step.flow())) + writes.millis(step.flow()));
    }
    // Calibration saw no such node, so nothing but caution sets this factor.
    double doubt = encoded.strange() > 0 ? 3 : 1;
    Prediction.Basis basis =
        manifest.features().names() ? Prediction.Basis.MODEL : Prediction.Basis.BUILTIN;
    return predictions.finish(basis, manifest.calibration(), doubt * Result.spread(rootResult));
  }

  /** Training stops long queries, so the network's prices can't be trusted far beyond them. */
  private static double leastMillis(Flow flow) {
    double rows = flow.loops() * flow.demand() * Math.max(flow.read(), flow.rows());
    return rows > MANY_ROWS ? rows * LEAST_MILLIS_PER_ROW : 0;
  }

  /** Where the network gives no node's own time, the nodes share the total as they share cost. */
  private double costRate(Step root, float[] result) {
    return manifest.outputs().time() == Manifest.Time.TOTAL
        ? PlannerScorer.rate(root.flow(), Result.millis(result))
        : PlannerScorer.rate(root.flow());
  }
}
