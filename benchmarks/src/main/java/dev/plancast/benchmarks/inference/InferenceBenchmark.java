package dev.plancast.benchmarks.inference;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.training.generate.TrainingQuery;
import dev.plancast.training.label.LabelStore;
import dev.plancast.training.workload.WorkloadFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What an estimate costs, with the models of the accuracy benchmark. */
@Command(name = "inference", mixinStandardHelpOptions = true)
public final class InferenceBenchmark implements Callable<Integer> {

  private static final double MINUTES = 10;

  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--new-statements", description = "Measure only the cost of a new statement.")
  private boolean onlyNewStatements;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new InferenceBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    FirstSight unseen = new FirstSight();
    for (String database : datasets.names()) {
      Path model = datasets.model(database, MINUTES);
      List<String> queries = workload(database + "-test");
      unseen.measure(datasets.url(database), model, warmUp(database, Set.copyOf(queries)), queries);
    }
    header("The cost of an estimate", "Work", "Ratio");
    row(
        "Estimating a new statement, over its bare EXPLAIN ("
            + number(unseen.explainMicros())
            + " µs)",
        number(unseen.estimateRatio()));
    row("Parsing, encoding and scoring its plan, over the same", number(unseen.scoreRatio()));
    if (!onlyNewStatements) {
      throughputAndScaling(datasets.names().get(0));
    }
    return 0;
  }

  private void throughputAndScaling(String database) throws Exception {
    String url = datasets.url(database);
    List<String> queries = new ArrayList<>(workload(database + "-log"));
    queries.addAll(workload(database + "-test"));
    ModelContents model = ModelFile.read(datasets.model(database, MINUTES));
    Throughput throughput = new Throughput(model, Plans.of(url, queries));
    row("Speed of inference in a batch of 256, over one at a time", number(throughput.batching()));
    row("Speed of scoring on two threads, over one", number(throughput.twoThreads()));
    row("The same for arithmetic that shares nothing", number(Throughput.twoThreadsAlone()));
    row(
        "Speed of scoring a join's alternative plans with the memory pool, over without",
        number(throughput.poolOnAlternatives(Plans.alternatives(url, queries))));
    row("The same for plans that it has seen before", number(throughput.poolOnKnown()));
    try (Scorer scorer = Throughput.open(model, 0)) {
      String join = queries.get(queries.size() / 2);
      row("Scoring a plan ten times larger", number(InputScaling.plan(scorer, url, join)));
    }
    row(
        "Sampling ten times the tables",
        number(InputScaling.sampling(datasets::url, new int[] {20, 2000}, new int[] {200, 2000})));
    row(
        "Sampling a table ten times larger",
        number(
            InputScaling.sampling(
                datasets::url, new int[] {1, 300_000}, new int[] {1, 3_000_000})));
  }

  /** Returns what an application runs: the log's statements, with many different values. */
  private List<String> warmUp(String database, Set<String> unseen) throws IOException {
    List<String> queries = new ArrayList<>();
    LabelStore.forEach(
        datasets.labels(database),
        label -> {
          if (label.query().origin() == TrainingQuery.Origin.REFRESHED) {
            queries.add(label.query().sql());
          }
        });
    queries.addAll(workload(database + "-log"));
    queries.removeAll(unseen);
    return queries;
  }

  private List<String> workload(String name) {
    List<String> queries = new ArrayList<>();
    WorkloadFile.read(datasets.workload(name), queries::add, System.err::println);
    return queries.stream().distinct().toList();
  }
}
