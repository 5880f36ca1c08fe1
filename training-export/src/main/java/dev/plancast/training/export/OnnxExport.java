package dev.plancast.training.export;

import static dev.plancast.training.export.GraphWriter.attribute;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.OperatorSetIdProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import dev.plancast.internal.feature.Input;
import dev.plancast.training.network.Algebra;
import dev.plancast.training.network.Matrix;
import dev.plancast.training.network.Network;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;

/** Writes the network down as a graph of standard ONNX operators, with a loop over tree levels. */
public final class OnnxExport implements Algebra<String> {

  private static final int IR_VERSION = 8;
  private static final int OPSET = 17;

  private final GraphWriter graph = new GraphWriter();
  private final Map<String, Matrix> weights;

  private OnnxExport(Map<String, Matrix> weights) {
    this.weights = weights;
  }

  public static byte[] write(Network network, Map<String, Matrix> weights) {
    OnnxExport export = new OnnxExport(weights);
    export.graph.begin("plancast");
    for (Input input : Input.values()) {
      export.graph.input(
          input.graphName(), input.isReal() ? DataType.FLOAT : DataType.INT64, input.rank());
    }
    export.graph.output(export.graph.named(Input.OUTPUT, network.apply(export)), DataType.FLOAT, 2);
    return ModelProto.newBuilder()
        .setIrVersion(IR_VERSION)
        .addOpsetImport(OperatorSetIdProto.newBuilder().setVersion(OPSET))
        .setProducerName("plancast")
        .setGraph(export.graph.end())
        .build()
        .toByteArray();
  }

  @Override
  public String input(Input input) {
    return input.graphName();
  }

  @Override
  public String weights(String name, int rows, int columns, double deviation) {
    return graph.reals(
        name, Objects.requireNonNull(weights.get(name), name).values(), rows, columns);
  }

  @Override
  public String affine(String values, String weights, String addend) {
    return graph.node("Gemm", List.of(values, weights, addend));
  }

  @Override
  public String add(String left, String right) {
    return graph.node("Add", List.of(left, right));
  }

  @Override
  public String mul(String left, String right) {
    return graph.node("Mul", List.of(left, right));
  }

  @Override
  public String scale(String values, float factor) {
    return mul(values, graph.reals(graph.fresh("factor"), new float[] {factor}));
  }

  @Override
  public String shift(String values, float amount) {
    return add(values, graph.reals(graph.fresh("amount"), new float[] {amount}));
  }

  @Override
  public String apply(Activation activation, String values) {
    String operator =
        switch (activation) {
          case RELU -> "Relu";
          case SIGMOID -> "Sigmoid";
          case TANH -> "Tanh";
          case EXP -> "Exp";
        };
    return graph.node(operator, List.of(values));
  }

  @Override
  public String beside(List<String> parts) {
    return graph.node("Concat", parts, attribute("axis", 1));
  }

  @Override
  public List<String> split(String values, int... widths) {
    String sizes = graph.integers(Arrays.stream(widths).asLongStream().toArray());
    return graph.node("Split", List.of(values, sizes), widths.length, attribute("axis", 1));
  }

  @Override
  public String lookUp(String table, String numbers) {
    return graph.node("Gather", List.of(table, numbers));
  }

  @Override
  public String pool(Pooling pooling, String groups) {
    String operator =
        switch (pooling) {
          case MEAN -> "ReduceMean";
          case MIN -> "ReduceMin";
          case MAX -> "ReduceMax";
        };
    return graph.node(operator, List.of(groups), GraphWriter.axes(1), attribute("keepdims", 0));
  }

  @Override
  public String bottomUp(
      String start, Input levels, Input children, String inputs, BinaryOperator<String> cell) {
    // A column, so that looking up a level gives the vector that a slice takes.
    String ends =
        graph.node("Unsqueeze", List.of(from(input(levels), graph.integers(1)), graph.integers(1)));
    String turns = graph.node("Size", List.of(ends));

    graph.begin("level");
    String level = graph.input(graph.fresh("level"), DataType.INT64, 0);
    String going = graph.input(graph.fresh("going"), DataType.BOOL, 0);
    String states = graph.input(graph.fresh("states"), DataType.FLOAT, 2);
    String first = graph.input(graph.fresh("first"), DataType.INT64, 1);
    String end = lookUp(ends, level);
    String made =
        cell.apply(rows(inputs, first, end), lookUp(states, rows(input(children), first, end)));
    String all = graph.node("Concat", List.of(states, made), attribute("axis", 0));
    graph.output(going, DataType.BOOL, 0);
    graph.output(all, DataType.FLOAT, 2);
    graph.output(end, DataType.INT64, 1);
    AttributeProto body = GraphWriter.body(graph.end());

    return graph.node("Loop", List.of(turns, "", start, graph.integers(0)), 2, body).get(0);
  }

  @Override
  public String after(String start, String all) {
    return from(all, graph.node("Shape", List.of(start), attribute("end", 1)));
  }

  private String rows(String values, String from, String to) {
    return graph.node("Slice", List.of(values, from, to));
  }

  private String from(String values, String first) {
    return rows(values, first, graph.integers(Long.MAX_VALUE));
  }
}
