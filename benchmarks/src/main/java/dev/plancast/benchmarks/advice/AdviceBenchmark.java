package dev.plancast.benchmarks.advice;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.pair;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.benchmarks.copy.PlanningCopyBenchmark;
import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.training.advice.Advice;
import dev.plancast.training.advice.Advisor;
import dev.plancast.training.advice.Advisor.Request;
import dev.plancast.training.advice.ProposedIndex;
import dev.plancast.training.copy.PlanningCopy;
import dev.plancast.training.evaluate.QError;
import dev.plancast.training.schema.SchemaDdl;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Builds what {@code advise} proposes, on a copy of each database that it keeps for later runs, and
 * times the statements. To know which of them an index can help, it also takes the schema's own
 * secondary indexes away, and sees which become ten times slower.
 */
@Command(name = "advice", mixinStandardHelpOptions = true)
public final class AdviceBenchmark implements Callable<Integer> {
  private static final Consumer<String> NOTICES = System.err::println;
  private static final double TIMEOUT_MILLIS = 1000;
  private static final double SLOW_MILLIS = 10;
  private static final double TENFOLD = 10;
  private static final double LEAST_GAIN = 1.5;

  /** Shorter times count as this, since a timer and a cold page decide them. */
  private static final double LEAST_MILLIS = 0.1;

  /** In a megabyte. */
  private static final double PAGES = 128;

  enum Part {
    STATEMENTS,
    STRIPPED,
    WORKLOAD
  }

  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--minutes", description = "Training time for each database (default: 10).")
  private double minutes = 10;

  @Option(names = "--workload", description = "test (the default), or log.")
  private String workload = "test";

  @Option(names = "--every", description = "Take only every Nth statement.")
  private int every = 1;

  @Option(names = "--parts", split = ",", description = "Of STATEMENTS, STRIPPED and WORKLOAD.")
  private List<Part> parts = List.of(Part.values());

  private record Tried(double gain, double timeError) {}

  private final List<Tried> tried = new ArrayList<>();
  private final Map<ProposedIndex, Double> sizeErrors = new LinkedHashMap<>();
  private final List<Boolean> recovered = new ArrayList<>();
  private final List<String[]> workloads = new ArrayList<>();

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new AdviceBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    header(
        "Advice for one statement at a time, with q-errors as median and p90",
        "Database",
        "Tenfold gains found",
        "Advice that gains less than 1.5 times",
        "Time after",
        "Size");
    for (String database : datasets.names()) {
      measure(database);
      row(
          "`" + database + "`",
          recovered.stream().filter(it -> it).count() + " of " + recovered.size(),
          tried.stream().filter(it -> it.gain < LEAST_GAIN).count() + " of " + tried.size(),
          pair(tried, Tried::timeError),
          pair(sizeErrors.values(), error -> error));
      List.of(tried, recovered).forEach(List::clear);
      sizeErrors.clear();
    }
    header(
        "A workload's ms, each statement's cut at a second, and its new indexes' real MB",
        "Database",
        "Statements",
        "Seconds to advise",
        "Before",
        "HypoPG",
        "plancast, within HypoPG's size");
    workloads.forEach(cells -> row(cells));
    return 0;
  }

  private void measure(String database) throws IOException, SQLException, InterruptedException {
    Path model = PlanningCopyBenchmark.refreshedModel(datasets, database, minutes);
    datasets.copy(database, database + "_advice");
    List<String> all = Datasets.statements(datasets.workload(database + "-" + workload));
    List<Request> requests = new ArrayList<>();
    for (int i = 0; i < all.size(); i += every) {
      requests.add(new Request(all.get(i), all.get(i)));
    }
    try (Connection source = DriverManager.getConnection(datasets.url(database));
        RealIndexes real = new RealIndexes(datasets.url(database + "_advice"));
        PlanningCopy copy =
            PlanningCopy.start(
                model, List.of(SchemaDdl.of(source, database)), System.getenv(), NOTICES)) {
      if (parts.contains(Part.WORKLOAD)) {
        compareWithPeer(database, requests, copy, real);
      }
      if (parts.contains(Part.STATEMENTS)) {
        adviseEach(requests, copy, real, false);
      }
      if (parts.contains(Part.STRIPPED)) {
        copy.change(AdviceBenchmark::strip);
        adviseEach(requests, copy, real, true);
      }
    }
  }

  private static List<String> strip(Connection copy) throws SQLException {
    List<String> names = RealIndexes.texts(copy, RealIndexes.SECONDARY + " AND NOT relispartition");
    return RealIndexes.texts(copy, "DROP INDEX " + String.join(", ", names));
  }

  private void adviseEach(
      List<Request> requests, PlanningCopy copy, RealIndexes real, boolean stripped)
      throws SQLException {
    try (Advisor advisor = new Advisor(copy)) {
      for (Request request : requests) {
        String sql = request.sql();
        Advice advice = advisor.advise(request);
        boolean advises = !advice.indexes().isEmpty();
        double known = stripped ? real.millis(sql, List.of(), false, TIMEOUT_MILLIS / 5) : 0;
        boolean mayGain = stripped && known < TIMEOUT_MILLIS / 5;
        if (!advises && !mayGain) {
          continue;
        }
        double after = advises ? real.millis(sql, advice.indexes(), stripped, TIMEOUT_MILLIS) : 0;
        // The slow run need only last long enough to settle the verdicts.
        double enough =
            Math.max(SLOW_MILLIS, (mayGain ? TENFOLD : LEAST_GAIN) * Math.max(known, after));
        double before = real.millis(sql, List.of(), stripped, enough + 1);
        if (mayGain && before >= Math.max(SLOW_MILLIS, TENFOLD * known)) {
          recovered.add(advises && before >= TENFOLD * after);
        }
        if (advises) {
          note(advice, before, after, real);
        }
        System.err.printf(
            "%s%.2f -> %.2f (schema %.2f), estimated %.2f -> %.2f: %s %s%n",
            stripped ? "stripped " : "",
            before,
            after,
            known,
            advice.millis(),
            advice.millisAfter(),
            sql,
            advice.indexes().stream().map(index -> index.definition().sql()).toList());
      }
    }
  }

  private void note(Advice advice, double before, double after, RealIndexes real)
      throws SQLException {
    tried.add(
        new Tried(
            after < TIMEOUT_MILLIS ? before / after : 1,
            QError.of(advice.millisAfter() / LEAST_MILLIS, after / LEAST_MILLIS)));
    for (ProposedIndex index : advice.indexes()) {
      double megabytes = real.megabytes(index);
      if (sizeErrors.put(index, QError.of(PAGES * index.megabytes(), PAGES * megabytes)) == null) {
        System.err.printf(
            "size %.1f, estimated %.1f: %s%n", megabytes, index.megabytes(), index.definition());
      }
    }
  }

  private void compareWithPeer(
      String database, List<Request> requests, PlanningCopy copy, RealIndexes real)
      throws SQLException {
    List<String> statements = requests.stream().map(Request::sql).toList();
    Map<Request, Double> calls = new LinkedHashMap<>();
    requests.forEach(request -> calls.merge(request, 1.0, Double::sum));
    long start = System.nanoTime();
    try (Advisor advisor = new Advisor(copy)) {
      advisor.choose(calls, Double.POSITIVE_INFINITY);
      double seconds = (System.nanoTime() - start) / 1e9;
      List<ProposedIndex> peers = new HypoPg(real, statements).choose(advisor.candidates(requests));
      List<ProposedIndex> ours = advisor.choose(calls, real.megabytes(peers));
      workloads.add(
          new String[] {
            "`" + database + "`",
            Integer.toString(statements.size()),
            number(seconds),
            number(total(statements, List.of(), real)),
            number(total(statements, peers, real)) + " for " + number(real.megabytes(peers)),
            number(total(statements, ours, real)) + " for " + number(real.megabytes(ours))
          });
    }
  }

  private static double total(
      List<String> statements, List<ProposedIndex> indexes, RealIndexes real) throws SQLException {
    double sum = 0;
    for (String sql : statements) {
      sum += real.millis(sql, indexes, false, TIMEOUT_MILLIS);
    }
    return sum;
  }
}
