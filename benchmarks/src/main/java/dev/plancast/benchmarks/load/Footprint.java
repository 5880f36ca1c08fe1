package dev.plancast.benchmarks.load;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryUsage;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** A JVM's memory in megabytes. All of its heap must be resident. */
record Footprint(double heap, double outsideHeap) {

  private static final double MEGABYTE = 1 << 20;

  static Footprint measure() throws IOException {
    System.gc();
    MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
    return new Footprint(heap.getUsed() / MEGABYTE, (resident() - heap.getCommitted()) / MEGABYTE);
  }

  static Footprint peak(List<Footprint> some) {
    return new Footprint(
        some.stream().mapToDouble(Footprint::heap).max().orElseThrow(),
        some.stream().mapToDouble(Footprint::outsideHeap).max().orElseThrow());
  }

  Footprint minus(Footprint earlier) {
    return new Footprint(heap - earlier.heap, outsideHeap - earlier.outsideHeap);
  }

  private static long resident() throws IOException {
    String pid = Long.toString(ProcessHandle.current().pid());
    Process ps = new ProcessBuilder("ps", "-o", "rss=", "-p", pid).start();
    String kilobytes = new String(ps.getInputStream().readAllBytes(), StandardCharsets.US_ASCII);
    return 1024 * Long.parseLong(kilobytes.strip());
  }
}
