package dev.plancast.training.export;

import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.plancast.training.UserError;
import dev.plancast.training.network.Matrix;
import java.util.HashMap;
import java.util.Map;

/** Reads the trained matrices back out of an exported graph. */
public final class OnnxWeights {

  private OnnxWeights() {}

  public static Map<String, Matrix> read(byte[] graph) {
    Map<String, Matrix> weights = new HashMap<>();
    try {
      for (TensorProto tensor : ModelProto.parseFrom(graph).getGraph().getInitializerList()) {
        if (tensor.getDimsCount() == 2) {
          float[] values = new float[tensor.getFloatDataCount()];
          for (int i = 0; i < values.length; i++) {
            values[i] = tensor.getFloatData(i);
          }
          weights.put(
              tensor.getName(),
              new Matrix((int) tensor.getDims(0), (int) tensor.getDims(1), values));
        }
      }
    } catch (InvalidProtocolBufferException e) {
      throw new UserError("the model's graph is damaged: train a new model");
    }
    return weights;
  }
}
