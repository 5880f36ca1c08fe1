package dev.plancast.benchmarks.load;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import com.zaxxer.hikari.HikariDataSource;
import dev.plancast.benchmarks.data.Footprint;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import javax.management.JMException;
import javax.management.ObjectName;

/** The application of {@link SoakBenchmark}. It takes a URL and a number of statements. */
final class Soak {

  private static final int THREADS = 32;
  private static final int CONNECTIONS = 8;
  private static final int ROWS = 10;

  /** The bounded caches fill and empty in turn, so only frequent samples catch the heap's peaks. */
  private static final int SAMPLES_A_ROW = 10;

  /** The caches peak at different times. Over half a million statements, this is 8 bytes each. */
  private static final double HEAP_GROWTH_MEGABYTES = 4;

  private static final double NATIVE_GROWTH_MEGABYTES = 16;

  private Soak() {}

  public static void main(String[] arguments)
      throws IOException, InterruptedException, ExecutionException {
    long statements = Long.parseLong(arguments[1]);
    Findings findings = new Findings();
    List<Footprint> footprints = new ArrayList<>();
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    long start = System.nanoTime();
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setJdbcUrl(arguments[0] + "&" + Teller.OPTIONS);
      pool.setMaximumPoolSize(CONNECTIONS);
      List<Teller> tellers =
          IntStream.range(0, THREADS).mapToObj(id -> new Teller(id, pool, findings)).toList();
      header(
          "Soak",
          "Statements",
          "Seconds",
          "Peak heap after GC, MB",
          "Median outside the heap, MB",
          "Failed checks");
      for (int sample = 1; sample <= ROWS * SAMPLES_A_ROW; sample++) {
        runUntil(statements * sample / (ROWS * SAMPLES_A_ROW), tellers, threads);
        trimNativeHeap();
        footprints.add(Footprint.measure());
        if (sample % SAMPLES_A_ROW == 0) {
          Footprint lately = summary(footprints.subList(sample - SAMPLES_A_ROW, sample));
          row(
              Long.toString(findings.statements()),
              number((System.nanoTime() - start) / 1e9),
              number(lately.heap()),
              number(lately.outsideHeap()),
              Long.toString(findings.failures()));
        }
      }
    } finally {
      threads.shutdownNow();
    }
    int half = footprints.size() / 2;
    Footprint first = summary(footprints.subList(0, half));
    Footprint second = summary(footprints.subList(half, footprints.size()));
    Footprint growth = second.minus(first);
    header("Memory", "Half", "Peak heap after GC, MB", "Median outside the heap, MB");
    row("First", number(first.heap()), number(first.outsideHeap()));
    row("Second", number(second.heap()), number(second.outsideHeap()));
    boolean flat =
        growth.heap() < HEAP_GROWTH_MEGABYTES && growth.outsideHeap() < NATIVE_GROWTH_MEGABYTES;
    findings.print();
    System.out.println("\nMemory " + (flat ? "was flat" : "GREW") + " in the second half.");
    System.exit(flat && findings.isClean() ? 0 : 1);
  }

  /** The JIT borrows tens of megabytes for a moment, so native memory has no steady peak. */
  private static Footprint summary(List<Footprint> samples) {
    double[] outside = samples.stream().mapToDouble(Footprint::outsideHeap).sorted().toArray();
    return new Footprint(Footprint.peak(samples).heap(), outside[outside.length / 2]);
  }

  /** Has malloc return what the JIT has freed, which would otherwise look like a leak. */
  private static void trimNativeHeap() throws IOException {
    try {
      ManagementFactory.getPlatformMBeanServer()
          .invoke(
              new ObjectName("com.sun.management:type=DiagnosticCommand"),
              "systemTrimNativeHeap",
              null,
              null);
    } catch (JMException e) {
      throw new IOException("The soak needs a JDK with System.trim_native_heap", e);
    }
  }

  private static void runUntil(long statements, List<Teller> tellers, ExecutorService threads)
      throws InterruptedException, ExecutionException {
    List<Callable<Teller>> work = new ArrayList<>();
    for (Teller teller : tellers) {
      work.add(
          () -> {
            teller.workUntil(statements);
            return teller;
          });
    }
    for (Future<Teller> done : threads.invokeAll(work)) {
      done.get();
    }
  }
}
