package dev.plancast.benchmarks.paper;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.pair;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.benchmarks.data.VerdictLimits;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.inference.Device;
import dev.plancast.internal.inference.ModelScorer;
import dev.plancast.internal.inference.PlannerScorer;
import dev.plancast.internal.inference.Prediction;
import dev.plancast.internal.inference.Scorer;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.evaluate.QError;
import dev.plancast.training.evaluate.QErrors;
import dev.plancast.training.fit.Settings;
import dev.plancast.training.fit.Split;
import dev.plancast.training.fit.Trainer;
import dev.plancast.training.label.LabelStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Shows what each part of the default model earns, by fitting the same labels with and without it.
 * Fitted models are kept, so a stopped run resumes, and a second run only scores.
 */
@Command(name = "parts", mixinStandardHelpOptions = true)
public final class PartsBenchmark implements Callable<Integer> {

  private static final double MEGABYTE = 1e6;

  /** A part to leave out, or to add if the default lacks it, and the settings that do so. */
  enum Variant {
    DEFAULT("**The default**"),
    NO_NETWORK("No network: fitted prices alone", "output=prices"),
    NO_SAMPLES("No samples", "samples=none"),
    NO_MEMORY_POOL("No memory pool"),
    NAMES("With names", "names=on"),
    DICTIONARY("With names and the string dictionary", "names=on", "strings=rules");

    private final String label;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> settings;

    Variant(String label, String... settings) {
      this.label = label;
      this.settings = List.of(settings);
    }

    int poolSlots() {
      return this == NO_MEMORY_POOL ? 0 : ModelScorer.POOL_SLOTS;
    }
  }

  @Mixin private Datasets datasets = new Datasets();

  @Option(names = "--only", split = ",", description = "Some of: ${COMPLETION-CANDIDATES}.")
  private List<Variant> parts = List.of(Variant.values());

  @Option(names = "--seed", description = "Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new PartsBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    header(
        "The default with one part taken away or added: q-error as median and p90",
        "Database",
        "Model",
        "Rows",
        "Time",
        "Held-out rows",
        "Held-out time",
        "Wrong verdicts",
        "MB",
        "Microseconds to score");
    for (String database : datasets.names()) {
      LabelStore store = PaperBenchmark.store(datasets, database);
      List<Measured> test = datasets.measured(database, database + "-test");
      List<Measured> heldOut = Experiment.measured(Split.of(store.examples(), seed).validation());
      for (Variant part : parts) {
        printRow(database, part, model(database, store, part), test, heldOut);
      }
    }
    return 0;
  }

  private Path model(String database, LabelStore store, Variant part) throws IOException {
    Variant fitted = part == Variant.NO_MEMORY_POOL ? Variant.DEFAULT : part;
    Path file = datasets.work("parts-" + database + "-" + fitted + "-" + seed + ".plancast");
    if (!Files.exists(file)) {
      System.err.println("Fitting " + file.getFileName());
      Settings settings = Settings.defaults(seed).with(fitted.settings);
      Snapshot snapshot =
          part == Variant.NO_SAMPLES
              ? new Snapshot(store.snapshot().catalog(), List.of())
              : store.snapshot();
      Trainer.train(snapshot, store.examples(), settings, Instant.MAX, done -> {}).write(file);
    }
    return file;
  }

  private static void printRow(
      String database, Variant part, Path file, List<Measured> test, List<Measured> heldOut)
      throws IOException {
    ModelContents model = ModelFile.read(file);
    try (Scorer scorer = open(model, part)) {
      // These come first, to warm the JVM, the pool and the indexes on the samples.
      List<Scored> validated = Scored.finished(Scored.all(scorer, heldOut));
      List<Scored> scored = Scored.all(scorer, test);
      List<Scored> finished = Scored.finished(scored);
      row(
          "`" + database + "`",
          part.label,
          pair(finished, Scored::rowsError),
          pair(finished, Scored::timeError),
          pair(validated, Scored::rowsError),
          pair(validated, Scored::timeError),
          wrongVerdicts(database, scored),
          number(Files.size(file) / MEGABYTE),
          number(medianMicros(scored)));
    }
  }

  private static String wrongVerdicts(String database, List<Scored> queries) {
    int judged = 0;
    int wrong = 0;
    for (double limit : VerdictLimits.of(database)) {
      for (Scored query : queries) {
        if (VerdictLimits.isClear(query.truth().millis(), limit)) {
          judged++;
          wrong +=
              (query.estimate().millis() >= limit) == (query.truth().millis() >= limit) ? 0 : 1;
        }
      }
    }
    return wrong + " of " + judged;
  }

  private static double medianMicros(List<Scored> queries) {
    return QErrors.of(queries.stream().mapToDouble(Scored::micros).toArray()).median();
  }

  private static Scorer open(ModelContents model, Variant part) {
    return new ModelScorer(model, Device.CPU, part.poolSlots(), () -> PlannerScorer.INSTANCE);
  }

  private record Scored(Measured truth, Prediction estimate, double micros) {

    static List<Scored> all(Scorer scorer, List<Measured> queries) {
      return queries.stream().map(query -> of(scorer, query)).toList();
    }

    static Scored of(Scorer scorer, Measured query) {
      long start = System.nanoTime();
      Prediction estimate = scorer.score(query.plan());
      return new Scored(query, estimate, (System.nanoTime() - start) / 1e3);
    }

    static List<Scored> finished(List<Scored> queries) {
      return queries.stream().filter(query -> query.truth.finished()).toList();
    }

    double rowsError() {
      return QError.of(estimate.rows(), truth.rows());
    }

    double timeError() {
      return QError.of(estimate.millis(), truth.millis());
    }
  }
}
