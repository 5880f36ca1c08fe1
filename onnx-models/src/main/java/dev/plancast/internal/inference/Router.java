package dev.plancast.internal.inference;

import dev.plancast.internal.feature.EncodedNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Sends each batch to the processor that was faster for its size. Threads may share one. */
final class Router implements Runner {

  private static final int TIMINGS = 5;

  private final Runner cpu;
  private final Runner gpu;

  /** Whether the GPU takes batches from each number of nodes up to the next. */
  private final NavigableMap<Integer, Boolean> onGpu = new TreeMap<>();

  /** Times both on some batches, smallest first. The CPU's runner stays the caller's to close. */
  Router(Runner cpu, Runner gpu, List<List<EncodedNode>> batches) {
    this.cpu = cpu;
    this.gpu = gpu;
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
  }

  boolean usesGpu() {
    return onGpu.containsValue(true);
  }

  @Override
  public void run(List<EncodedNode> fresh, Map<EncodedNode, float[]> results) {
    (onGpu.floorEntry(fresh.size()).getValue() ? gpu : cpu).run(fresh, results);
  }

  @Override
  public void close() {
    gpu.close();
  }

  @Override
  public String toString() {
    StringJoiner choices = new StringJoiner(", ");
    onGpu.forEach((nodes, faster) -> choices.add((faster ? "GPU" : "CPU") + " from " + nodes));
    return onGpu.containsValue(false) ? "by a batch's nodes: " + choices : "for every batch";
  }

  private static long nanos(Runner runner, List<EncodedNode> batch) {
    long start = System.nanoTime();
    runner.run(batch, new HashMap<>());
    return System.nanoTime() - start;
  }
}
