package dev.plancast.benchmarks.learning;

import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.Measured;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures what the driver gains from the runs that it observes. */
@Command(name = "learning", mixinStandardHelpOptions = true)
public final class LearningBenchmark implements Callable<Integer> {

  private static final double TRAINING_MINUTES = 10;

  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--parts", split = ",", description = "Default: repeats,prepared,growth.")
  private List<String> parts = List.of("repeats", "prepared", "growth");

  @Option(names = "--workload", description = "log, to try settings on, or test (the default).")
  private String workload = "test";

  @Option(names = "--builtin", description = "Start from the built-in model.")
  private boolean builtin;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new LearningBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    List<Experiment> experiments = new ArrayList<>();
    for (String part : parts) {
      experiments.add(
          switch (part) {
            case "repeats" -> new RepeatedValues();
            case "prepared" -> new ChangingValues();
            case "growth" -> new GrownTables();
            default -> throw new IllegalArgumentException("There is no part named " + part);
          });
    }
    for (String database : datasets.names()) {
      datasets.load(database);
      List<Measured> queries = datasets.measured(database, database + "-" + workload);
      Stage stage =
          new Stage(
              datasets, database, builtin ? null : datasets.model(database, TRAINING_MINUTES));
      for (Experiment experiment : experiments) {
        System.err.println(database + ": " + experiment.getClass().getSimpleName());
        experiment.run(stage, queries);
      }
    }
    experiments.forEach(Experiment::print);
    return 0;
  }
}
