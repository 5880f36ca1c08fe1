package dev.plancast.benchmarks.inference;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.training.fit.Example;
import dev.plancast.training.label.LabelStore;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** What an estimate costs, with the models of the accuracy benchmark. */
@Command(name = "inference", mixinStandardHelpOptions = true)
public final class InferenceBenchmark implements Callable<Integer> {

  private static final int WARM_UP = 4000;
  private static final double MINUTES = 10;

  @Mixin private Datasets datasets = new Datasets();

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new InferenceBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    FirstSight first = new FirstSight();
    for (String database : datasets.names()) {
      var model = datasets.model(database, MINUTES);
      List<String> queries =
          datasets.measured(database, database + "-test").stream().map(Measured::sql).toList();
      first.measure(datasets.url(database), model, warmUp(database, Set.copyOf(queries)), queries);
    }
    String database = datasets.names().get(0);
    List<Measured> queries =
        Stream.concat(
                datasets.measured(database, database + "-log").stream(),
                datasets.measured(database, database + "-test").stream())
            .toList();
    Throughput throughput =
        new Throughput(
            ModelFile.read(datasets.model(database, MINUTES)),
            queries.stream().map(Measured::plan).toList());

    header("The cost of an estimate", "Work", "Ratio");
    row(
        "Estimating a new statement, over its bare EXPLAIN ("
            + number(first.explainMicros())
            + " µs)",
        number(first.estimateRatio()));
    row("Parsing, encoding and scoring its plan, over the same", number(first.scoreRatio()));
    row("Speed of inference in a batch of 256, over one at a time", number(throughput.batching()));
    row("Speed of scoring on two threads, over one", number(throughput.twoThreads()));
    row(
        "Speed of scoring known sub-plans with the memory pool, over without",
        number(throughput.pool()));
    try (Scorer scorer = throughput.open(0)) {
      String join = queries.get(queries.size() / 2).sql();
      row(
          "Scoring a plan ten times larger",
          number(Growth.plan(scorer, datasets.url(database), join)));
    }
    row(
        "Sampling ten times the tables",
        number(Growth.sampling(datasets::url, new int[] {20, 2000}, new int[] {200, 2000})));
    row(
        "Sampling a table ten times larger",
        number(Growth.sampling(datasets::url, new int[] {1, 300_000}, new int[] {1, 3_000_000})));
    return 0;
  }

  /** Returns generated queries, and after them the log, which is what an application runs. */
  private List<String> warmUp(String database, Set<String> unseen) throws Exception {
    Stream<String> generated =
        LabelStore.read(datasets.labels(database)).examples().stream()
            .map(Example::group)
            .limit(WARM_UP);
    Stream<String> logged =
        datasets.measured(database, database + "-log").stream().map(Measured::sql);
    return Stream.concat(generated, logged)
        .filter(sql -> !unseen.contains(sql))
        .collect(Collectors.toList());
  }
}
