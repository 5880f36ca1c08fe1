package dev.plancast.training.export;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.AttributeProto.AttributeType;
import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import ai.onnx.proto.OnnxMl.TensorShapeProto;
import ai.onnx.proto.OnnxMl.TypeProto;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** Builds an ONNX graph, and the bodies of its loops. A value is known by its name. */
final class GraphWriter {

  private final Deque<GraphProto.Builder> open = new ArrayDeque<>();
  private int values;

  /** Opens a graph, inside the one that is open. */
  void begin(String name) {
    open.push(GraphProto.newBuilder().setName(fresh(name)));
  }

  GraphProto end() {
    return open.pop().build();
  }

  String fresh(String stem) {
    return stem + "_" + values++;
  }

  String input(String name, DataType type, int rank) {
    open.getFirst().addInput(describe(name, type, rank));
    return name;
  }

  void output(String value, DataType type, int rank) {
    open.getFirst().addOutput(describe(value, type, rank));
  }

  /** Gives a value a second name, and returns that. */
  String named(String name, String value) {
    add("Identity", List.of(value), List.of(name));
    return name;
  }

  String node(String operator, List<String> inputs, AttributeProto... attributes) {
    return node(operator, inputs, 1, attributes).get(0);
  }

  /** Adds a node that has so many outputs. */
  List<String> node(
      String operator, List<String> inputs, int outputs, AttributeProto... attributes) {
    List<String> names = Stream.generate(() -> fresh(operator)).limit(outputs).toList();
    add(operator, inputs, names, attributes);
    return names;
  }

  String reals(String name, float[] data, long... shape) {
    TensorProto.Builder tensor = tensor(name, DataType.FLOAT, shape);
    for (float value : data) {
      tensor.addFloatData(value);
    }
    open.getFirst().addInitializer(tensor);
    return tensor.getName();
  }

  /** Adds a vector of integers. */
  String integers(long... data) {
    TensorProto.Builder tensor = tensor(fresh("integers"), DataType.INT64, data.length);
    Arrays.stream(data).forEach(tensor::addInt64Data);
    open.getFirst().addInitializer(tensor);
    return tensor.getName();
  }

  static AttributeProto attribute(String name, long value) {
    return AttributeProto.newBuilder().setName(name).setType(AttributeType.INT).setI(value).build();
  }

  static AttributeProto axes(long axis) {
    return AttributeProto.newBuilder()
        .setName("axes")
        .setType(AttributeType.INTS)
        .addInts(axis)
        .build();
  }

  static AttributeProto body(GraphProto graph) {
    return AttributeProto.newBuilder()
        .setName("body")
        .setType(AttributeType.GRAPH)
        .setG(graph)
        .build();
  }

  private void add(
      String operator, List<String> inputs, List<String> outputs, AttributeProto... attributes) {
    open.getFirst()
        .addNode(
            NodeProto.newBuilder()
                .setName(outputs.get(0))
                .setOpType(operator)
                .addAllInput(inputs)
                .addAllOutput(outputs)
                .addAllAttribute(Arrays.asList(attributes)));
  }

  private static TensorProto.Builder tensor(String name, DataType type, long... shape) {
    TensorProto.Builder tensor =
        TensorProto.newBuilder().setName(name).setDataType(type.getNumber());
    Arrays.stream(shape).forEach(tensor::addDims);
    return tensor;
  }

  /** Describes a tensor whose sizes are all free. */
  private static ValueInfoProto describe(String name, DataType type, int rank) {
    TensorShapeProto.Builder shape = TensorShapeProto.newBuilder();
    for (int axis = 0; axis < rank; axis++) {
      shape.addDim(TensorShapeProto.Dimension.getDefaultInstance());
    }
    TypeProto.Tensor.Builder tensor =
        TypeProto.Tensor.newBuilder().setElemType(type.getNumber()).setShape(shape);
    return ValueInfoProto.newBuilder()
        .setName(name)
        .setType(TypeProto.newBuilder().setTensorType(tensor))
        .build();
  }
}
