package dev.plancast.training.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelScorer;
import dev.plancast.internal.inference.PlannerScorer;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.storage.ModelException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** With {@code -Pcuda}, these run on ONNX Runtime's GPU jar. */
class CudaTest {

  private static final boolean HAS_GPU_JAR =
      "onnxruntime_gpu".equals(System.getProperty("plancast.test.runtime"));
  private static final boolean HAS_GPU = Files.exists(Path.of("/dev/nvidiactl")) && HAS_GPU_JAR;

  // The operators with a CUDA kernel for opset 17, by docs/OperatorKernels.md of
  // microsoft/onnxruntime at 008eeb96. Before using another, look it up there and add it.
  private static final Set<String> FOR_FLOATS =
      Set.of(
          "Add",
          "Exp",
          "Gemm",
          "Mul",
          "ReduceMax",
          "ReduceMean",
          "ReduceMin",
          "ReduceSum",
          "Relu",
          "Sigmoid",
          "Tanh");
  private static final Set<String> FOR_FLOATS_INT64S_AND_BOOLS =
      Set.of(
          "Concat", "Gather", "Identity", "Loop", "Shape", "Size", "Slice", "Split", "Unsqueeze");

  @Test
  void everyOperatorHasACudaKernelForItsTypes() throws IOException {
    ModelProto model = ModelProto.parseFrom(Shop.model().contents().graph());
    Set<String> seen = new TreeSet<>();

    check(model.getGraph(), new HashMap<>(), seen);

    assertThat(model.getOpsetImportList())
        .singleElement()
        .matches(set -> set.getDomain().isEmpty() && set.getVersion() == 17);
    assertThat(seen).contains("Loop", "Tanh", "Unsqueeze");
  }

  @Test
  void withoutAGpuCudaIsAnErrorAndAutoUsesTheCpu() {
    assumeFalse(HAS_GPU, "there is a GPU");

    assertThatThrownBy(() -> open(Device.CUDA))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining(HAS_GPU_JAR ? "CUDA didn't start" : "onnxruntime_gpu");
    assertAgreesWithTheCpu(Device.AUTO);
  }

  @Test
  void theGpuAgreesWithTheCpu() {
    assumeTrue(HAS_GPU, "needs -Pcuda and a GPU");

    assertAgreesWithTheCpu(Device.CUDA);
    assertAgreesWithTheCpu(Device.AUTO);
  }

  /** Follows types through a graph, and checks each operator's. */
  private static void check(GraphProto graph, Map<String, DataType> types, Set<String> seen) {
    graph
        .getInputList()
        .forEach(
            input ->
                types.put(
                    input.getName(),
                    DataType.forNumber(input.getType().getTensorType().getElemType())));
    graph
        .getInitializerList()
        .forEach(tensor -> types.put(tensor.getName(), DataType.forNumber(tensor.getDataType())));
    for (NodeProto node : graph.getNodeList()) {
      String operator = node.getOpType();
      List<DataType> inputs =
          node.getInputList().stream().filter(name -> !name.isEmpty()).map(types::get).toList();
      assertThat(inputs).as(operator).isSubsetOf(DataType.FLOAT, DataType.INT64, DataType.BOOL);
      if (!FOR_FLOATS_INT64S_AND_BOOLS.contains(operator)) {
        assertThat(operator).isIn(FOR_FLOATS);
        assertThat(operator.equals("ReduceSum") ? inputs.subList(0, 1) : inputs)
            .as(operator)
            .containsOnly(DataType.FLOAT);
      }
      node.getAttributeList().stream()
          .filter(attribute -> attribute.hasG())
          .forEach(body -> check(body.getG(), types, seen));
      for (int i = 0; i < node.getOutputCount(); i++) {
        types.put(
            node.getOutput(i),
            switch (operator) {
              case "Shape", "Size" -> DataType.INT64;
              case "Loop" -> inputs.get(1 + i);
              default -> inputs.get(0);
            });
      }
      seen.add(operator);
    }
  }

  private static void assertAgreesWithTheCpu(Device device) {
    try (Scorer cpu = open(Device.CPU);
        Scorer other = open(device)) {
      List<Prediction> expected = cpu.scoreAll(Shop.plans());
      List<Prediction> together = other.scoreAll(Shop.plans());
      for (int i = 0; i < expected.size(); i++) {
        for (Prediction actual : List.of(together.get(i), other.score(Shop.plans().get(i)))) {
          assertThat(actual.rows()).isCloseTo(expected.get(i).rows(), withinPercentage(0.1));
          assertThat(actual.millis()).isCloseTo(expected.get(i).millis(), withinPercentage(0.1));
        }
      }
    }
  }

  private static Scorer open(Device device) {
    return new ModelScorer(Shop.model().contents(), device, 0, () -> PlannerScorer.INSTANCE);
  }
}
