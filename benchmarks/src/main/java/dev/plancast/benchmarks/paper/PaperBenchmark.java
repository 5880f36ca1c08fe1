package dev.plancast.benchmarks.paper;

import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.MarkdownTable;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.training.fit.Example;
import dev.plancast.training.label.LabelStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Repeats section 6 of the paper. Finished fits are kept, so a stopped run resumes. */
@Command(name = "paper", mixinStandardHelpOptions = true)
public final class PaperBenchmark implements Callable<Integer> {

  private static final double LABELLING_MINUTES = 10;

  enum Part {
    OVERFIT,
    SCALING,
    NUMERIC,
    STRINGS,
    SINGLE,
    EFFICIENCY,
    DICTIONARY,
    JOB_LIGHT,
    JOB
  }

  @Mixin private Datasets datasets = new Datasets();

  @Option(
      names = "--labels",
      description =
          "The most labels of each database that a method gets (default: ${DEFAULT-VALUE}).")
  private int labels = 25_000;

  @Option(names = "--seeds", description = "Default: ${DEFAULT-VALUE}.")
  private int seeds = 3;

  @Option(names = "--only", split = ",", description = "Some of: ${COMPLETION-CANDIDATES}.")
  private Set<Part> parts = Set.of(Part.values());

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new PaperBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    Imdb imdb = new Imdb(datasets, seeds);
    if (parts.contains(Part.JOB_LIGHT)) {
      imdb.printJobLight();
    }
    if (parts.contains(Part.JOB)) {
      imdb.printJob();
    }
    if (parts.contains(Part.DICTIONARY)) {
      MarkdownTable.header("The string dictionary", "Database", "Seconds to build", "MB");
      for (String name : datasets.names()) {
        Dictionaries.printRow(name, store(name));
      }
    }
    if (!Collections.disjoint(parts, Set.of(Part.NUMERIC, Part.STRINGS, Part.SINGLE))) {
      List<Experiment> whole = new ArrayList<>();
      List<Experiment> singleTable = new ArrayList<>();
      for (String name : datasets.names()) {
        LabelStore store = store(name);
        whole.add(experiment(name, store));
        singleTable.add(
            Experiment.singleTable(datasets.work("paper-single-" + name), store, labels));
      }
      print(new MethodTables(whole, seeds), new MethodTables(singleTable, seeds));
    }
    String first = datasets.names().get(0);
    if (parts.contains(Part.OVERFIT)) {
      Scaling.printOverfit(experiment(first, store(first)));
    }
    if (parts.contains(Part.SCALING)) {
      Path chart = datasets.work("labels.svg");
      Files.writeString(chart, Scaling.print(first, experiment(first, store(first))));
      System.err.println("Wrote " + chart);
    }
    if (parts.contains(Part.EFFICIENCY)) {
      Efficiency.print(first, datasets.url(first), experiment(first, store(first)));
    }
    return 0;
  }

  private LabelStore store(String name) throws IOException, SQLException, InterruptedException {
    return store(datasets, name);
  }

  /** Returns a database's labels, and collects them first unless the work folder has them. */
  static LabelStore store(Datasets datasets, String name)
      throws IOException, SQLException, InterruptedException {
    datasets.load(name);
    if (!Files.exists(datasets.labels(name))) {
      datasets.model(name, LABELLING_MINUTES);
    }
    return LabelStore.read(datasets.labels(name));
  }

  private Experiment experiment(String name, LabelStore store) throws IOException, SQLException {
    List<Example> examples = store.examples().stream().limit(labels).toList();
    List<Measured> test =
        datasets.measured(name, name + "-test").stream().filter(Measured::finished).toList();
    return new Experiment(datasets.work("paper-" + name), store.snapshot(), examples, seed -> test);
  }

  private void print(MethodTables whole, MethodTables singleTable) {
    if (parts.contains(Part.NUMERIC)) {
      whole.printErrors(
          "Test queries without strings", Method.NUMERIC, query -> !Shapes.hasString(query.plan()));
      whole.printCurves("Validation loss during fitting", Method.NUMERIC);
    }
    if (parts.contains(Part.STRINGS)) {
      whole.printErrors(
          "Test queries with strings", Method.STRINGS, query -> Shapes.hasString(query.plan()));
    }
    if (parts.contains(Part.SINGLE)) {
      singleTable.printRowErrors("Held-out queries on one table, with strings", Method.STRINGS);
      singleTable.printCurves("Their validation loss during fitting", Method.STRINGS);
    }
  }
}
