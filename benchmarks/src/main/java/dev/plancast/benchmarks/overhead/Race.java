package dev.plancast.benchmarks.overhead;

import dev.plancast.benchmarks.data.MarkdownTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Lets contenders take short turns at the same work in random order, and compares their times. */
final class Race {
  /** One turn. It returns a checksum of what it saw, which must be the same for all. */
  @FunctionalInterface
  interface Turn {
    long take(long seed) throws Exception;
  }

  /**
   * A contender's time over the first contender's.
   *
   * @param median over the rounds, which the machine's noise hardly moves
   * @param total of all rounds together, which also counts rare costs such as renewals
   */
  record Ratio(double median, double total) {
    @Override
    public String toString() {
      return String.format(Locale.ROOT, "%.3f (%.3f)", median, total);
    }
  }

  static final Turn NO_PREPARATION = seed -> 0;

  private final Random random = new Random();

  /** Each contender's nanoseconds in each round. */
  private final List<double[]> rounds = new ArrayList<>();

  private Race() {}

  /**
   * Runs rounds for about so long.
   *
   * @param preparation done before each round with its seed, and not timed
   */
  static Race run(List<Turn> contenders, Turn preparation, double seconds) throws Exception {
    Race race = new Race();
    long end = System.nanoTime() + (long) (seconds * 1e9);
    do {
      race.runRound(contenders, preparation);
    } while (System.nanoTime() < end);
    return race;
  }

  /** Runs exactly so many rounds. */
  static Race runRounds(List<Turn> contenders, int rounds) throws Exception {
    Race race = new Race();
    for (int i = 0; i < rounds; i++) {
      race.runRound(contenders, NO_PREPARATION);
    }
    return race;
  }

  private void runRound(List<Turn> contenders, Turn preparation) throws Exception {
    List<Integer> order = new ArrayList<>(IntStream.range(0, contenders.size()).boxed().toList());
    Collections.shuffle(order, random);
    long seed = random.nextLong();
    preparation.take(seed);
    double[] nanos = new double[order.size()];
    Set<Long> checksums = new HashSet<>();
    for (int contender : order) {
      long start = System.nanoTime();
      checksums.add(contenders.get(contender).take(seed));
      nanos[contender] = (double) (System.nanoTime() - start);
    }
    if (checksums.size() != 1) {
      throw new IllegalStateException("The contenders saw different results");
    }
    rounds.add(nanos);
  }

  static void printHeader(List<Contender> contenders) {
    List<String> header = new ArrayList<>(List.of("Work"));
    contenders.forEach(contender -> header.add(contender.name()));
    header.add("Rounds");
    MarkdownTable.header(
        "Time as a ratio to pgjdbc's: the median of the rounds (and all rounds together)",
        header.toArray(String[]::new));
  }

  /** Prints the first contender's time for one of a turn's operations, and the others' ratios. */
  void print(String work, int operations) {
    double micros = median(round -> round[0]) / 1e3 / operations;
    List<String> cells = new ArrayList<>(List.of(work));
    cells.add(
        micros < 1000
            ? MarkdownTable.number(micros) + " µs"
            : MarkdownTable.number(micros / 1000) + " ms");
    for (int contender = 1; contender < rounds.get(0).length; contender++) {
      cells.add(ratio(contender).toString());
    }
    cells.add(Integer.toString(rounds.size()));
    MarkdownTable.row(cells.toArray(String[]::new));
  }

  private Ratio ratio(int contender) {
    return new Ratio(median(round -> round[contender] / round[0]), total(contender) / total(0));
  }

  private double total(int contender) {
    return rounds.stream().mapToDouble(round -> round[contender]).sum();
  }

  private double median(ToDoubleFunction<double[]> figure) {
    double[] sorted = rounds.stream().mapToDouble(figure).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
