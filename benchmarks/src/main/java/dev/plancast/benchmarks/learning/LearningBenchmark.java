package dev.plancast.benchmarks.learning;

import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.Measured;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures what the driver gains from the runs that it observes. */
@Command(name = "learning", mixinStandardHelpOptions = true)
public final class LearningBenchmark implements Callable<Integer> {

  private static final double TRAINING_MINUTES = 10;

  @Mixin private Datasets datasets = new Datasets();

  @Option(
      names = "--parts",
      split = ",",
      description = "Default: repeats,prepared,growth,busy,cost.")
  private List<String> parts = List.of("repeats", "prepared", "growth", "busy", "cost");

  @Option(
      names = "--jvms",
      description = "How many the part busy starts (default: ${DEFAULT-VALUE}).")
  private int jvms = 30;

  @Option(names = "--workload", description = "log, to try settings on, or test (the default).")
  private String workload = "test";

  @Option(names = "--builtin", description = "Start from the built-in model.")
  private boolean builtin;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new LearningBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException, ExecutionException {
    List<LearningExperiment> experiments = new ArrayList<>();
    for (String part : parts) {
      switch (part) {
        case "repeats" -> experiments.add(new RepeatedValues());
        case "prepared" -> experiments.add(new ChangingValues());
        case "growth" -> experiments.add(new GrownTables());
        case "busy" -> BusyClients.print(jvms);
        case "cost" -> LookupCost.print();
        default -> throw new IllegalArgumentException("There is no part named " + part);
      }
    }
    for (String database : experiments.isEmpty() ? List.<String>of() : datasets.names()) {
      datasets.load(database);
      List<Measured> queries = datasets.measured(database, database + "-" + workload);
      ModelledDatabase target =
          new ModelledDatabase(
              datasets, database, builtin ? null : datasets.model(database, TRAINING_MINUTES));
      for (LearningExperiment experiment : experiments) {
        System.err.println(database + ": " + experiment.getClass().getSimpleName());
        experiment.run(target, queries);
      }
    }
    experiments.forEach(LearningExperiment::print);
    return 0;
  }
}
