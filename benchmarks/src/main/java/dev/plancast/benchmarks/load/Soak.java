package dev.plancast.benchmarks.load;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import com.zaxxer.hikari.HikariDataSource;
import dev.plancast.benchmarks.data.Footprint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** The application of {@link SoakBenchmark}. It takes a URL and a number of statements. */
final class Soak {

  private static final int THREADS = 32;
  private static final int CONNECTIONS = 8;
  private static final int ROUNDS = 10;

  /** From the first half's peak to the second's: the bounded caches fill and empty by turns. */
  private static final double HEAP_GROWTH_MEGABYTES = 2;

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
          "Heap after GC, MB",
          "Outside the heap, MB",
          "Failed checks");
      for (int round = 1; round <= ROUNDS; round++) {
        runUntil(statements * round / ROUNDS, tellers, threads);
        Footprint now = Footprint.measure();
        footprints.add(now);
        row(
            Long.toString(findings.statements()),
            number((System.nanoTime() - start) / 1e9),
            number(now.heap()),
            number(now.outsideHeap()),
            Long.toString(findings.failures()));
      }
    } finally {
      threads.shutdownNow();
    }
    Footprint growth =
        Footprint.peak(footprints.subList(ROUNDS / 2, ROUNDS))
            .minus(Footprint.peak(footprints.subList(0, ROUNDS / 2)));
    boolean flat =
        growth.heap() < HEAP_GROWTH_MEGABYTES && growth.outsideHeap() < NATIVE_GROWTH_MEGABYTES;
    findings.print();
    System.out.println("\nMemory " + (flat ? "was flat" : "GREW") + " in the second half.");
    System.exit(flat && findings.isClean() ? 0 : 1);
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
