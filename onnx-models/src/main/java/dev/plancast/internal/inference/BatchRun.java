package dev.plancast.internal.inference;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import dev.plancast.internal.feature.Batch;
import dev.plancast.internal.feature.Input;
import dev.plancast.internal.feature.Tensor;
import java.nio.FloatBuffer;
import java.nio.LongBuffer;
import java.util.HashMap;
import java.util.Map;

/** One batch's way through a session, and the native tensors that it needs. For one thread. */
final class BatchRun implements AutoCloseable {

  private final OrtEnvironment environment;
  private final Workspace workspace = Workspace.borrow();
  private final Map<String, OnnxTensor> inputs = new HashMap<>();

  BatchRun(OrtEnvironment environment) {
    this.environment = environment;
  }

  /** Returns a row of results for each of the batch's nodes. */
  float[][] results(OrtSession session, Batch batch) throws OrtException {
    for (Input input : Input.values()) {
      Tensor tensor = batch.tensor(input);
      inputs.put(input.graphName(), input.isReal() ? reals(tensor) : integers(tensor));
    }
    float[][] rows = new float[batch.nodes().size()][];
    int width = batch.outputWidth();
    FloatBuffer values = workspace.take(Float.BYTES * rows.length * width).asFloatBuffer();
    // An output of our own spares the runtime from making one, and from describing it to Java.
    try (OnnxTensor output =
        OnnxTensor.createTensor(environment, values, new long[] {rows.length, width})) {
      session.run(inputs, Map.of(Input.OUTPUT, output)).close();
    }
    for (int row = 0; row < rows.length; row++) {
      rows[row] = new float[width];
      values.get(row * width, rows[row]);
    }
    return rows;
  }

  @Override
  public void close() {
    inputs.values().forEach(OnnxTensor::close);
    workspace.close();
  }

  private OnnxTensor reals(Tensor tensor) throws OrtException {
    FloatBuffer buffer = workspace.take(Float.BYTES * tensor.reals().length).asFloatBuffer();
    return OnnxTensor.createTensor(environment, buffer.put(0, tensor.reals()), tensor.shape());
  }

  private OnnxTensor integers(Tensor tensor) throws OrtException {
    LongBuffer buffer = workspace.take(Long.BYTES * tensor.integers().length).asLongBuffer();
    return OnnxTensor.createTensor(environment, buffer.put(0, tensor.integers()), tensor.shape());
  }
}
