package dev.plancast.benchmarks.data;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryUsage;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** The memory in megabytes of a JVM that {@link #application} has started. */
public record Footprint(double heap, double outsideHeap) {

  private static final double MEGABYTE = 1 << 20;

  /** With the whole heap resident from the start, what else the process holds is native. */
  public static ProcessBuilder application(Class<?> main, String... arguments) {
    List<String> all = new ArrayList<>(List.of("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch"));
    all.addAll(List.of("-cp", Jvm.CLASS_PATH, main.getName()));
    all.addAll(List.of(arguments));
    return Jvm.tool("java", all);
  }

  public static Footprint measure() throws IOException {
    System.gc();
    MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
    return new Footprint(heap.getUsed() / MEGABYTE, (resident() - heap.getCommitted()) / MEGABYTE);
  }

  public static Footprint peak(List<Footprint> some) {
    return new Footprint(
        some.stream().mapToDouble(Footprint::heap).max().orElseThrow(),
        some.stream().mapToDouble(Footprint::outsideHeap).max().orElseThrow());
  }

  public Footprint minus(Footprint earlier) {
    return new Footprint(heap - earlier.heap, outsideHeap - earlier.outsideHeap);
  }

  private static long resident() throws IOException {
    String pid = Long.toString(ProcessHandle.current().pid());
    Process ps = new ProcessBuilder("ps", "-o", "rss=", "-p", pid).start();
    String kilobytes = new String(ps.getInputStream().readAllBytes(), StandardCharsets.US_ASCII);
    return 1024 * Long.parseLong(kilobytes.strip());
  }
}
