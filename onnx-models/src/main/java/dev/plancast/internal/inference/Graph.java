package dev.plancast.internal.inference;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtProvider;
import ai.onnxruntime.OrtSession;
import dev.plancast.internal.feature.Batch;
import dev.plancast.internal.feature.Input;
import dev.plancast.internal.feature.Tensor;
import dev.plancast.internal.file.ModelException;
import java.nio.FloatBuffer;
import java.nio.LongBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** A model's graph in one ONNX Runtime session. Threads may share it. */
public final class Graph implements AutoCloseable {

  private static final System.Logger LOG = System.getLogger("dev.plancast");

  private final OrtEnvironment environment;
  private final OrtSession session;

  /** The runs under way, and one more until the graph is closed. */
  private final AtomicInteger users = new AtomicInteger(1);

  private final AtomicBoolean closed = new AtomicBoolean();

  private Graph(OrtEnvironment environment, OrtSession session) {
    this.environment = environment;
    this.session = session;
  }

  public static Graph open(byte[] onnx, Device device) {
    OrtEnvironment environment = environment();
    boolean hasCuda = OrtEnvironment.getAvailableProviders().contains(OrtProvider.CUDA);
    if (device == Device.CUDA || (device == Device.AUTO && hasCuda)) {
      try {
        Graph graph = new Graph(environment, session(environment, onnx, true));
        LOG.log(System.Logger.Level.INFO, "plancast scores plans with CUDA");
        return graph;
      } catch (OrtException e) {
        if (device == Device.CUDA) {
          throw new ModelException(
              "plancast.device=cuda needs a GPU, CUDA 12 and the onnxruntime_gpu jar: "
                  + e.getMessage(),
              e);
        }
      }
    }
    if (device == Device.AUTO) {
      LOG.log(
          System.Logger.Level.INFO,
          "plancast scores plans on the CPU, having found no CUDA device");
    }
    try {
      return new Graph(environment, session(environment, onnx, false));
    } catch (OrtException e) {
      throw new ModelException("its graph can't be loaded: " + e.getMessage(), e);
    }
  }

  /** Returns a row of results for each of the batch's nodes. */
  public float[][] run(Batch batch) {
    if (closed.get() || users.getAndUpdate(count -> count == 0 ? 0 : count + 1) == 0) {
      throw new ModelException("the model has been closed");
    }
    Map<String, OnnxTensor> inputs = new HashMap<>();
    try {
      for (Input input : Input.values()) {
        inputs.put(input.graphName(), tensor(input, batch.tensor(input)));
      }
      try (OrtSession.Result outputs = session.run(inputs)) {
        FloatBuffer values = ((OnnxTensor) outputs.get(0)).getFloatBuffer();
        float[][] rows = new float[batch.nodes().size()][values.remaining() / batch.nodes().size()];
        for (float[] row : rows) {
          values.get(row);
        }
        return rows;
      }
    } catch (OrtException e) {
      throw new ModelException("the model's graph failed: " + e.getMessage(), e);
    } finally {
      inputs.values().forEach(OnnxTensor::close);
      leave();
    }
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      leave();
    }
  }

  private void leave() {
    if (users.decrementAndGet() == 0) {
      try {
        session.close();
      } catch (OrtException e) {
        LOG.log(System.Logger.Level.WARNING, "An ONNX Runtime session failed to close", e);
      }
    }
  }

  private OnnxTensor tensor(Input input, Tensor tensor) throws OrtException {
    return input.isReal()
        ? OnnxTensor.createTensor(environment, FloatBuffer.wrap(tensor.reals()), tensor.shape())
        : OnnxTensor.createTensor(environment, LongBuffer.wrap(tensor.integers()), tensor.shape());
  }

  private static OrtEnvironment environment() {
    try {
      OrtEnvironment environment = OrtEnvironment.getEnvironment();
      environment.setTelemetry(false);
      return environment;
    } catch (LinkageError | OrtException | RuntimeException e) {
      throw new RuntimeUnavailableException(e);
    }
  }

  private static OrtSession session(OrtEnvironment environment, byte[] onnx, boolean cuda)
      throws OrtException {
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      // Each run stays on its caller's thread, so the application gains no threads that spin.
      options.setIntraOpNumThreads(1);
      options.setInterOpNumThreads(1);
      options.addConfigEntry("session.intra_op.allow_spinning", "0");
      // Shapes differ from run to run, and an arena would keep the largest batch's memory.
      options.setMemoryPatternOptimization(false);
      options.setCPUArenaAllocator(false);
      options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
      if (cuda) {
        options.addCUDA();
      }
      return environment.createSession(onnx, options);
    }
  }
}
