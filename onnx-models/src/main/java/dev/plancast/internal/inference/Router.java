package dev.plancast.internal.inference;

import dev.plancast.internal.feature.EncodedNode;
import dev.plancast.internal.file.ModelException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Sends each batch to the CPU or the GPU by its size, and all to the CPU once the GPU has failed.
 * Threads may share one.
 */
public final class Router implements Runner {

  private static final int TIMINGS = 5;

  private final Runner cpu;
  private final Runner gpu;

  /** Whether the GPU takes batches from each number of nodes up to the next. */
  private final NavigableMap<Integer, Boolean> onGpu;

  private final AtomicBoolean failed = new AtomicBoolean();

  private Router(Runner cpu, Runner gpu, NavigableMap<Integer, Boolean> onGpu) {
    this.cpu = cpu;
    this.gpu = gpu;
    this.onGpu = onGpu;
  }

  /** Makes a router that uses the CPU only after a failure. */
  public static Router toGpu(Runner cpu, Runner gpu) {
    return new Router(cpu, gpu, new TreeMap<>(Map.of(0, true)));
  }

  /** Times both on some batches, smallest first, and gives each size to the faster. */
  public static Router byTiming(Runner cpu, Runner gpu, List<List<EncodedNode>> batches) {
    NavigableMap<Integer, Boolean> onGpu = new TreeMap<>();
    for (List<EncodedNode> batch : batches) {
      // The best of several turns each, because the first of a shape pays for set-up.
      long cpuNanos = Long.MAX_VALUE;
      long gpuNanos = Long.MAX_VALUE;
      for (int i = 0; i < TIMINGS; i++) {
        cpuNanos = Math.min(cpuNanos, nanos(cpu, batch));
        gpuNanos = Math.min(gpuNanos, nanos(gpu, batch));
      }
      onGpu.put(onGpu.isEmpty() ? 0 : batch.size(), gpuNanos < cpuNanos);
    }
    return new Router(cpu, gpu, onGpu);
  }

  boolean usesGpu() {
    return onGpu.containsValue(true);
  }

  @Override
  public void run(List<EncodedNode> fresh, Map<EncodedNode, float[]> results) {
    if (failed.get() || !onGpu.floorEntry(fresh.size()).getValue()) {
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
        System.getLogger("dev.plancast")
            .log(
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

  @Override
  public String toString() {
    return onGpu.containsValue(false)
        ? "for these sizes of batch, in nodes: " + onGpu
        : "for every batch";
  }

  private static long nanos(Runner runner, List<EncodedNode> batch) {
    long start = System.nanoTime();
    runner.run(batch, new HashMap<>());
    return System.nanoTime() - start;
  }
}
