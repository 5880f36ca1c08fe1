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

  void output(String name, String value, DataType type, int rank) {
    open.getFirst()
        .addNode(NodeProto.newBuilder().setOpType("Identity").addInput(value).addOutput(name));
    open.getFirst().addOutput(describe(name, type, rank));
  }

  String node(String operator, List<String> inputs, AttributeProto... attributes) {
    String output = fresh(operator);
    open.getFirst()
        .addNode(
            NodeProto.newBuilder()
                .setName(output)
                .setOpType(operator)
                .addAllInput(inputs)
                .addOutput(output)
                .addAllAttribute(Arrays.asList(attributes)));
    return output;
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
