package dev.plancast.training.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDManager;
import dev.plancast.internal.feature.Batch;
import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.feature.EncodedPlan;
import dev.plancast.internal.feature.PlanEncoder;
import dev.plancast.internal.feature.Vocabulary;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.Graph;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.text.HashBitmap;
import dev.plancast.training.export.OnnxExport;
import dev.plancast.training.network.DjlAlgebra;
import dev.plancast.training.network.Matrix;
import dev.plancast.training.network.Network;
import dev.plancast.training.network.Parameters;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExportParityTest {

  private static final List<Plan> PLANS = plans();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "samples=joins",
        "preset=paper",
        "output=prices",
        "representation=plain",
        "predicates=lstm",
        "samples=none"
      })
  void onnxRuntimeAgreesWithDjlAloneAndInABatch(String variant) {
    Settings settings = Settings.defaults(1).with(variant);
    Vocabulary vocabulary =
        new Vocabulary(List.of("table customer", "table orders", "customer.age", "orders.total"));
    PlanEncoder encoder =
        new PlanEncoder(settings.features(), vocabulary, Shop.SNAPSHOT, new HashBitmap());
    Network network =
        new Network(
            settings.architecture(), encoder.layout(), vocabulary.size(), new Network.Range(12, 8));
    List<EncodedPlan> plans = PLANS.stream().map(encoder::encode).toList();
    Batch all = batch(network, plans);
    Map<String, Matrix> weights = noisyWeights(network, all);

    try (Graph graph =
            new Graph(
                OnnxExport.write(network, weights),
                network.layout(),
                network.architecture().stateWidth(),
                Device.CPU);
        Parameters parameters = new Parameters(1, weights)) {
      float[] expected = djl(network, parameters, all);
      assertAgree(graph, all, expected, all);
      for (EncodedPlan plan : plans) {
        Batch alone = batch(network, List.of(plan));
        assertAgree(graph, alone, expected, all);
        assertAgree(graph, alone, djl(network, parameters, alone), alone);
      }
    }
  }

  /** Real plans: the shop's shapes, a lone node, a wide one, a deep one and a deep predicate. */
  private static List<Plan> plans() {
    List<Plan> plans = new ArrayList<>(Shop.plans().subList(0, 10));
    plans.add(Shop.run("SELECT 1"));
    plans.add(
        Shop.run(
            String.join(
                " UNION ALL ", Collections.nCopies(37, "SELECT id FROM customer WHERE age = 20"))));
    String deep = "SELECT id FROM customer";
    String condition = "age = 1";
    for (int i : IntStream.range(0, 20).toArray()) {
      deep = "SELECT id FROM (" + deep + ") s ORDER BY id % " + (i + 2) + " LIMIT " + (900 - i);
      condition = "(" + condition + ") " + (i % 2 == 0 ? "OR" : "AND") + " age <> " + i;
    }
    plans.add(Shop.run(deep));
    plans.add(Shop.run("SELECT * FROM customer WHERE " + condition));
    return plans;
  }

  /** The heads start at zero, which would hide a fault in them. */
  private static Map<String, Matrix> noisyWeights(Network network, Batch batch) {
    try (Parameters parameters = new Parameters(1, Map.of())) {
      djl(network, parameters, batch);
      Map<String, Matrix> weights = parameters.copy();
      Random random = new Random(2);
      for (Matrix matrix : weights.values()) {
        for (int i = 0; i < matrix.values().length; i++) {
          matrix.values()[i] += (float) (0.05 * random.nextGaussian());
        }
      }
      return weights;
    }
  }

  private static float[] djl(Network network, Parameters parameters, Batch batch) {
    try (NDManager scope = parameters.newScope()) {
      return network.apply(new DjlAlgebra(parameters, scope, batch)).toFloatArray();
    }
  }

  private static Batch batch(Network network, List<EncodedPlan> plans) {
    List<EncodedNode> nodes = plans.stream().flatMap(plan -> plan.nodes().stream()).toList();
    return new Batch(nodes, Map.of(), network.layout(), network.architecture().stateWidth());
  }

  private static void assertAgree(Graph graph, Batch batch, float[] djl, Batch djlBatch) {
    Map<EncodedNode, float[]> onnx = new HashMap<>();
    graph.run(batch.nodes(), onnx);
    double worst = 0;
    for (EncodedNode node : batch.nodes()) {
      float[] row = onnx.get(node);
      for (int i = 0; i < row.length; i++) {
        float expected = djl[djlBatch.position(node) * row.length + i];
        worst = Math.max(worst, Math.abs(row[i] - expected) / Math.max(1, Math.abs(expected)));
      }
    }
    assertThat(worst).isCloseTo(0, within(1e-4));
  }
}
