package dev.plancast.benchmarks.samples;

import static dev.plancast.benchmarks.data.MarkdownTable.number;

import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.MarkdownTable;
import dev.plancast.internal.file.Archive;
import dev.plancast.internal.plan.PlanNode;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.internal.predicate.Predicate;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.SnapshotCodec;
import dev.plancast.internal.sample.TableSample;
import dev.plancast.training.database.Sampler;
import dev.plancast.training.database.Selection;
import dev.plancast.training.label.Server;
import dev.plancast.training.label.Survey;
import dev.plancast.training.workload.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Measures what samples cost to take, to keep and to search. */
@Command(name = "benchmarks/run samples", mixinStandardHelpOptions = true)
public final class SamplesBenchmark implements Callable<Integer> {

  private static final int WARM_UP_PASSES = 10;

  private record Scan(TableSample sample, Predicate filter) {}

  @Mixin private Datasets datasets = new Datasets();

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new SamplesBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    MarkdownTable.header(
        "Samples, and the scan filters of each log's plans (times are the median and p90)",
        "Database",
        "Rows sampled",
        "Seconds",
        "MB zipped",
        "MB of heap",
        "Filters evaluated",
        "One filter, µs",
        "Bare EXPLAIN, µs");
    for (String database : datasets.names()) {
      datasets.load(database);
      measure(database, new Server(datasets.url(database), Map.of()));
    }
    return 0;
  }

  private void measure(String database, Server server) throws IOException, SQLException {
    List<String> log = Workload.distinctStatements(List.of(datasets.workload(database + "-log")));
    Survey survey =
        Survey.take(List.of(server), log, Selection.ALL, 0, Instant.now().plusSeconds(600));
    try (Connection connection = server.connect();
        Statement statement = connection.createStatement()) {
      long start = System.nanoTime();
      Snapshot snapshot =
          Sampler.sample(
              connection,
              survey.snapshot().catalog(),
              survey.joins().edges(),
              0,
              System.err::println);
      double seconds = (System.nanoTime() - start) / 1e9;
      Path zip = datasets.work(database + "-samples.zip");
      Archive.write(SnapshotCodec.encode(snapshot), zip);

      List<Double> explains = new ArrayList<>();
      List<Scan> scans = new ArrayList<>();
      for (String sql : log) {
        start = System.nanoTime();
        try (ResultSet plan = statement.executeQuery("EXPLAIN (FORMAT JSON) " + sql)) {
          plan.next();
          explains.add((System.nanoTime() - start) / 1e3);
          addScans(PlanParser.parse(plan.getString(1)).root(), snapshot, scans);
        }
      }
      List<Double> searches = search(scans);
      MarkdownTable.row(
          database,
          number(snapshot.samples().stream().mapToInt(TableSample::size).sum()),
          number(seconds),
          number(Files.size(zip) / 1e6),
          number(snapshot.samples().stream().mapToLong(TableSample::heapBytes).sum() / 1e6),
          searches.size() + " of " + scans.size(),
          spread(searches),
          spread(explains));
    }
  }

  private static void addScans(PlanNode node, Snapshot snapshot, List<Scan> scans) {
    Predicate filter = node.conditions().filter();
    snapshot
        .catalog()
        .find("", node.target().relation())
        .flatMap(table -> snapshot.sample(table.name()))
        .filter(sample -> !filter.conjuncts().isEmpty())
        .ifPresent(sample -> scans.add(new Scan(sample, filter)));
    node.children().forEach(child -> addScans(child, snapshot, scans));
  }

  /** Times each filter on a new view of its sample, which remembers no earlier result. */
  private static List<Double> search(List<Scan> scans) {
    List<Double> micros = new ArrayList<>();
    for (int pass = 0; pass <= WARM_UP_PASSES; pass++) {
      micros.clear();
      for (Scan scan : scans) {
        TableSample old = scan.sample();
        TableSample fresh = new TableSample(old.table(), old.size(), old.complete(), old.columns());
        long start = System.nanoTime();
        if (fresh.matches(scan.filter()).isPresent()) {
          micros.add((System.nanoTime() - start) / 1e3);
        }
      }
    }
    return micros;
  }

  private static String spread(List<Double> values) {
    return MarkdownTable.pair(values, value -> value);
  }
}
