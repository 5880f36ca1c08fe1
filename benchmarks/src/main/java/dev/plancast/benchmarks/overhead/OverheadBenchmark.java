package dev.plancast.benchmarks.overhead;

import dev.plancast.benchmarks.data.MarkdownTable;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * What the wrapper adds to work that needs no fresh plan. The contenders take short turns in random
 * order, and each figure is the median over the rounds of its time divided by pgjdbc's.
 */
@Command(name = "overhead", mixinStandardHelpOptions = true)
public final class OverheadBenchmark implements Callable<Integer> {

  @Option(names = "--seconds", description = "For each kind of work (default: ${DEFAULT-VALUE}).")
  private double seconds = 30;

  @Option(names = "--model", description = "A model file (default: built in).")
  private String model = "";

  @Option(names = "--parts", split = ",", description = "Default: lookup,read,batch.")
  private List<Work> parts = List.of(Work.values());

  private enum Work {
    LOOKUP,
    READ,
    BATCH
  }

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new OverheadBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    try (Scratch scratch = new Scratch();
        Connection plain = DriverManager.getConnection(scratch.url())) {
      List<Contender> contenders = Contender.around(plain, model);
      List<String> header = new ArrayList<>(List.of("Work"));
      contenders.forEach(contender -> header.add(contender.name()));
      header.add("Rounds");
      MarkdownTable.header("Time as a ratio to pgjdbc's", header.toArray(String[]::new));
      for (Work work : parts) {
        // Code that runs once a statement takes the JIT far longer than code that runs once a row.
        if (work == Work.LOOKUP) {
          print(work, ", in a new JVM", contenders, race(work, contenders, seconds / 3));
        }
        race(work, contenders, work == Work.LOOKUP ? 2 * seconds : seconds / 4);
        print(work, "", contenders, race(work, contenders, seconds));
      }
    }
    return 0;
  }

  /** Returns the first contender's nanoseconds, and the others' ratios to them. */
  private static Map<String, Samples> race(Work work, List<Contender> contenders, double seconds)
      throws SQLException {
    Contender baseline = contenders.get(0);
    List<Contender> order = new ArrayList<>(contenders);
    Map<String, Samples> results = new HashMap<>();
    Random random = new Random(1);
    long end = System.nanoTime() + (long) (seconds * 1e9);
    do {
      Collections.shuffle(order, random);
      long seed = random.nextLong();
      double[] nanos = new double[order.size()];
      Set<Long> checksums = new HashSet<>();
      for (int i = 0; i < nanos.length; i++) {
        prepare(work, baseline.connection());
        long start = System.nanoTime();
        checksums.add(perform(work, order.get(i), seed));
        nanos[i] = (double) (System.nanoTime() - start);
      }
      if (checksums.size() != 1) {
        throw new IllegalStateException("The contenders saw different results");
      }
      int base = order.indexOf(baseline);
      for (int i = 0; i < nanos.length; i++) {
        Samples samples = results.computeIfAbsent(order.get(i).name(), name -> new Samples());
        samples.add(i == base ? nanos[i] : nanos[i] / nanos[base]);
      }
    } while (System.nanoTime() < end);
    return results;
  }

  private static void prepare(Work work, Connection plain) throws SQLException {
    if (work == Work.BATCH) {
      try (Statement statement = plain.createStatement()) {
        statement.execute("TRUNCATE entry");
      }
    }
  }

  private static long perform(Work work, Contender contender, long seed) throws SQLException {
    return switch (work) {
      case LOOKUP -> contender.chores().lookUp(contender.connection(), seed);
      case READ -> contender.chores().read(contender.connection());
      case BATCH -> contender.chores().insert(contender.connection());
    };
  }

  private static void print(
      Work work, String when, List<Contender> contenders, Map<String, Samples> results) {
    List<Samples> columns =
        contenders.stream().map(c -> results.getOrDefault(c.name(), new Samples())).toList();
    double millis = columns.get(0).median() / 1e6;
    List<String> cells =
        new ArrayList<>(
            switch (work) {
              case LOOKUP ->
                  List.of(
                      "Prepared key lookup" + when,
                      MarkdownTable.number(1e3 * millis / Chores.LOOKUPS) + " µs");
              case READ -> List.of("Reading 100,000 rows", MarkdownTable.number(millis) + " ms");
              case BATCH ->
                  List.of("A batch of 10,000 inserts", MarkdownTable.number(millis) + " ms");
            });
    for (Samples ratios : columns.subList(1, columns.size())) {
      cells.add(String.format(Locale.ROOT, "%.3f", ratios.median()));
    }
    cells.add(Integer.toString(columns.get(0).count()));
    MarkdownTable.row(cells.toArray(String[]::new));
  }
}
