package dev.plancast.training.export;

import static dev.plancast.training.export.GraphWriter.attribute;

import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.OperatorSetIdProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import dev.plancast.internal.feature.Input;
import dev.plancast.training.network.Algebra;
import dev.plancast.training.network.Matrix;
import dev.plancast.training.network.Network;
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
    export.graph.output(Input.OUTPUT, network.apply(export), DataType.FLOAT, 2);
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
  public String matmul(String left, String right) {
    return graph.node("MatMul", List.of(left, right));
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
  public String columns(String values, int from, int to) {
    return graph.node(
        "Slice", List.of(values, graph.integers(from), graph.integers(to), graph.integers(1)));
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
  public String sumRows(String values) {
    return graph.node("ReduceSum", List.of(values, graph.integers(1)));
  }

  @Override
  public String climb(
      String start, Input levels, Input children, String inputs, BinaryOperator<String> cell) {
    String ends = rows(input(levels), graph.integers(1), graph.integers(Long.MAX_VALUE));
    String trips = graph.node("Squeeze", List.of(length(ends)));

    graph.begin("level");
    String level = graph.input(graph.fresh("level"), DataType.INT64, 0);
    String going = graph.input(graph.fresh("going"), DataType.BOOL, 0);
    String states = graph.input(graph.fresh("states"), DataType.FLOAT, 2);
    String position = graph.node("Unsqueeze", List.of(level, graph.integers(0)));
    String from = lookUp(input(levels), position);
    String to = lookUp(ends, position);
    String made =
        cell.apply(rows(inputs, from, to), lookUp(states, rows(input(children), from, to)));
    graph.output(graph.fresh("going"), going, DataType.BOOL, 0);
    graph.output(
        graph.fresh("states"),
        graph.node("Concat", List.of(states, made), attribute("axis", 0)),
        DataType.FLOAT,
        2);

    return graph.node("Loop", List.of(trips, "", start), GraphWriter.body(graph.end()));
  }

  @Override
  public String after(String start, String all) {
    return rows(all, length(start), graph.integers(Long.MAX_VALUE));
  }

  private String rows(String values, String from, String to) {
    return graph.node("Slice", List.of(values, from, to));
  }

  private String length(String values) {
    return graph.node("Shape", List.of(values), attribute("end", 1));
  }
}
