package dev.plancast.benchmarks.accuracy;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.pair;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.benchmarks.data.Checkout;
import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.ErrorChart;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelScorer;
import dev.plancast.internal.inference.PlannerScorer;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.training.evaluate.QError;
import dev.plancast.training.evaluate.QErrors;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.Settings;
import dev.plancast.training.fit.Trainer;
import dev.plancast.training.label.LabelStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Error against training time, by fitting on the first part of each database's labels. */
@Command(name = "budget", mixinStandardHelpOptions = true)
public final class BudgetBenchmark implements Callable<Integer> {

  private static final double[] SHARES = {0.03, 0.1, 0.3, 1};

  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--minutes", description = "The training time of all the labels (default: 10).")
  private double minutes = 10;

  @Option(names = "--chart", description = "Default: benchmarks/target/budget.svg.")
  private Path chart = Checkout.root().resolve("benchmarks/target/budget.svg");

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new BudgetBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    header("Q-error against training time, pooled", "Minutes", "Labels", "Rows", "Time");
    ErrorChart errors = new ErrorChart("q-error");
    for (double share : SHARES) {
      measure(share, errors);
    }
    Files.writeString(chart, errors.svg());
    return 0;
  }

  private void measure(double share, ErrorChart errors)
      throws IOException, SQLException, InterruptedException {
    DoubleStream.Builder rows = DoubleStream.builder();
    DoubleStream.Builder time = DoubleStream.builder();
    int labels = 0;
    for (String database : datasets.names()) {
      Path whole = datasets.model(database, minutes);
      LabelStore store = LabelStore.read(datasets.labels(database));
      List<Example> first = store.examples().subList(0, (int) (share * store.examples().size()));
      labels += first.size();
      ModelContents model = share == 1 ? ModelFile.read(whole) : fit(store, first);
      try (Scorer scorer = new ModelScorer(model, Device.CPU, 0, () -> PlannerScorer.INSTANCE)) {
        for (Measured query : datasets.measured(database, database + "-test")) {
          Prediction prediction = scorer.score(query.plan());
          if (query.finished()) {
            rows.add(QError.of(prediction.rows(), query.rows()));
            time.add(QError.of(prediction.millis(), query.millis()));
          }
        }
      }
    }
    int each = labels / datasets.names().size();
    QErrors ofRows = QErrors.of(rows.build().toArray());
    QErrors ofTime = QErrors.of(time.build().toArray());
    errors.add("rows", each, ofRows);
    errors.add("time", each, ofTime);
    row(number(share * minutes), Integer.toString(each), pair(ofRows), pair(ofTime));
  }

  private static ModelContents fit(LabelStore store, List<Example> examples) {
    return Trainer.train(store.snapshot(), examples, Settings.defaults(0), Instant.MAX, done -> {})
        .contents();
  }
}
