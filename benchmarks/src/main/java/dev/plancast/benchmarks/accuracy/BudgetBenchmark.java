package dev.plancast.benchmarks.accuracy;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.pair;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelScorer;
import dev.plancast.internal.inference.PlannerScorer;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.training.evaluate.QError;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.Settings;
import dev.plancast.training.fit.TrainedModel;
import dev.plancast.training.fit.Trainer;
import dev.plancast.training.label.LabelStore;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Error against training time, by fitting on the first part of each database's labels. */
@Command(name = "budget", mixinStandardHelpOptions = true)
public final class BudgetBenchmark implements Callable<Integer> {

  private static final double[] SHARES = {1 / 16.0, 1 / 4.0, 1};

  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--minutes", description = "The training time of all the labels (default: 10).")
  private double minutes = 10;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new BudgetBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    header("Q-error against training time, pooled", "Minutes", "Labels", "Rows", "Serial time");
    for (double share : SHARES) {
      List<Double> rows = new ArrayList<>();
      List<Double> time = new ArrayList<>();
      int labels = 0;
      for (String database : datasets.names()) {
        datasets.model(database, minutes);
        LabelStore store = LabelStore.read(datasets.labels(database));
        List<Example> first = store.examples().subList(0, (int) (share * store.examples().size()));
        labels += first.size();
        TrainedModel model =
            Trainer.train(store.snapshot(), first, Settings.defaults(0), Instant.MAX, done -> {});
        try (Scorer scorer =
            new ModelScorer(model.contents(), Device.CPU, 0, () -> PlannerScorer.INSTANCE)) {
          for (Measured query : datasets.measured(database, database + "-test")) {
            Prediction prediction = scorer.score(query.plan());
            rows.add(QError.of(prediction.rows(), query.rows()));
            if (!query.isParallel()) {
              time.add(QError.of(prediction.millis(), query.millis()));
            }
          }
        }
      }
      row(
          number(share * minutes),
          Integer.toString(labels / datasets.names().size()),
          pair(rows, e -> e),
          pair(time, e -> e));
    }
    return 0;
  }
}
