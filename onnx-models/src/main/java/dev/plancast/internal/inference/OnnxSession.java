package dev.plancast.internal.inference;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtProvider;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.providers.OrtCUDAProviderOptions;
import dev.plancast.internal.feature.Batch;
import dev.plancast.internal.storage.ModelException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** A model's graph in one ONNX Runtime session. Threads may share it. */
final class OnnxSession implements AutoCloseable {

  private static final System.Logger LOG = System.getLogger("dev.plancast");

  private final OrtEnvironment environment;
  private final OrtSession session;

  /** The runs under way, and one more until the session is closed. */
  private final AtomicInteger users = new AtomicInteger(1);

  private final AtomicBoolean closed = new AtomicBoolean();

  private OnnxSession(OrtEnvironment environment, OrtSession session) {
    this.environment = environment;
    this.session = session;
  }

  /** Opens a graph on the CPU if the device says so, and otherwise on the GPU that it names. */
  static OnnxSession open(byte[] onnx, Device device) {
    OrtEnvironment environment = OnnxEnvironment.get();
    boolean cuda = device.kind() != Device.Kind.CPU;
    if (cuda && !OrtEnvironment.getAvailableProviders().contains(OrtProvider.CUDA)) {
      throw new ModelException(
          "plancast.device=cuda needs the onnxruntime_gpu jar in place of onnxruntime");
    }
    try {
      return new OnnxSession(environment, session(environment, onnx, device));
    } catch (OrtException e) {
      String fault =
          cuda
              ? "plancast.device=cuda needs a GPU and CUDA 12, and CUDA didn't start: "
              : "its graph can't be loaded: ";
      throw new ModelException(fault + e.getMessage(), e);
    }
  }

  /** Returns a row of results for each of the batch's nodes. */
  float[][] run(Batch batch) {
    if (closed.get() || users.getAndUpdate(count -> count == 0 ? 0 : count + 1) == 0) {
      throw new ModelException("the model has been closed");
    }
    try (BatchRun run = new BatchRun(environment)) {
      return run.results(session, batch);
    } catch (OrtException e) {
      throw new ModelException("the model's graph failed: " + e.getMessage(), e);
    } finally {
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

  private static OrtSession session(OrtEnvironment environment, byte[] onnx, Device device)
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
      if (device.kind() != Device.Kind.CPU) {
        addCuda(options, device);
      }
      return environment.createSession(onnx, options);
    }
  }

  private static void addCuda(OrtSession.SessionOptions options, Device device)
      throws OrtException {
    try (OrtCUDAProviderOptions cuda = new OrtCUDAProviderOptions(device.gpu())) {
      cuda.add("gpu_mem_limit", Long.toString((long) device.gpuMegabytes() << 20));
      // Doubling would reach the cap with half of it unused.
      cuda.add("arena_extend_strategy", "kSameAsRequested");
      // TF32 keeps ten bits of a product, so estimates would differ from the CPU's.
      cuda.add("use_tf32", "0");
      options.addCUDA(cuda);
    }
  }
}
