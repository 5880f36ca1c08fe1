package dev.plancast.internal.inference;

import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.storage.ModelException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/** Uses the GPU until it fails, and from then on the CPU. Threads may share one. */
final class Failover implements Runner {

  private static final System.Logger LOG = System.getLogger("dev.plancast");

  private final Runner gpu;
  private final Runner cpu;
  private final AtomicBoolean failed = new AtomicBoolean();

  Failover(Runner gpu, Runner cpu) {
    this.gpu = gpu;
    this.cpu = cpu;
  }

  @Override
  public void run(List<EncodedNode> fresh, Map<EncodedNode, float[]> results) {
    if (failed.get()) {
      cpu.run(fresh, results);
      return;
    }
    try {
      gpu.run(fresh, results);
    } catch (ModelException e) {
      // If the CPU fails too, the GPU wasn't at fault.
      cpu.run(fresh, results);
      if (failed.compareAndSet(false, true)) {
        gpu.close();
        LOG.log(
            System.Logger.Level.WARNING,
            "The GPU failed, so plancast scores plans on the CPU until the model is loaded again",
            e);
      }
    }
  }

  @Override
  public void close() {
    cpu.close();
    gpu.close();
  }
}
