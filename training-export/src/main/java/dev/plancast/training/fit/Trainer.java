package dev.plancast.training.fit;

import dev.plancast.internal.feature.PlanEncoder;
import dev.plancast.internal.feature.Prices;
import dev.plancast.internal.feature.Vocabulary;
import dev.plancast.internal.file.Manifest;
import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.text.StringEncoder;
import dev.plancast.training.export.OnnxExport;
import dev.plancast.training.network.Architecture;
import dev.plancast.training.network.Matrix;
import dev.plancast.training.network.Network;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/** Turns labels into a model. The same labels and settings give the same model. */
public final class Trainer {

  /** One example in so many is also shown without samples, as a stale or left-out table is. */
  private static final int WITHOUT_SAMPLES = 8;

  private final Settings settings;
  private final Snapshot snapshot;
  private final Split split;
  private final Vocabulary vocabulary;
  private final StringEncoder strings;
  private final Map<String, Matrix> weights;
  private final Start start;

  private Trainer(Snapshot snapshot, Split split, Settings settings, Start start) {
    this.settings = settings;
    this.snapshot = settings.features().names() ? snapshot : Snapshot.EMPTY;
    this.split = split;
    this.vocabulary = start.vocabulary();
    this.strings = start.strings();
    this.weights = start.weights();
    this.start = start;
  }

  /**
   * Trains a model.
   *
   * @param deadline ends fitting early, with the best weights so far
   * @param progress hears the share that is done
   */
  public static TrainedModel train(
      Snapshot snapshot,
      List<Example> examples,
      Settings settings,
      Instant deadline,
      DoubleConsumer progress) {
    // Without rows there is nothing to count, and no sentence to learn a string's vector from.
    boolean hasRows = settings.features().names() && !snapshot.samples().isEmpty();
    Settings usable =
        hasRows ? settings : settings.with(Setting.STRINGS, "hash").with(Setting.SAMPLES, "none");
    // Names add nothing to the planner's figures and the samples' counts, but stand in for either.
    if (usable.is(Setting.NAMES, "auto")
        && !(usable.features().planner() && usable.features().hasCounts())) {
      usable = usable.with(Setting.NAMES, "on");
    }
    Split split = Split.of(examples, settings.seed());
    return new Trainer(snapshot, split, usable, Start.fresh(snapshot, split.training(), usable))
        .train(deadline, progress);
  }

  /** Trains on from an earlier model, with its settings and with a new snapshot and new labels. */
  public static TrainedModel resume(
      ModelContents earlier,
      Snapshot snapshot,
      List<Example> examples,
      long seed,
      Instant deadline,
      DoubleConsumer progress) {
    Settings settings = Settings.described(earlier.manifest().training(), seed);
    Split split = Split.of(examples, seed);
    Start start = Start.from(earlier, snapshot, split.training(), settings);
    return new Trainer(snapshot, split, settings, start).train(deadline, progress);
  }

  private TrainedModel train(Instant deadline, DoubleConsumer progress) {
    PlanEncoder encoder = new PlanEncoder(settings.features(), vocabulary, snapshot, strings);
    List<TrainingExample> training = new ArrayList<>(lessons(split.training(), encoder));
    training.addAll(lessonsWithoutSamples());
    List<TrainingExample> validation = lessons(split.validation(), encoder);
    Network network =
        new Network(settings.architecture(), encoder.layout(), vocabulary.size(), range(training));

    boolean priced =
        settings.fitsTime() && settings.architecture().output() != Architecture.Output.SIGMOID;
    Prices prices = priced ? PriceFit.of(start.prices(), training) : Prices.NONE;
    prices = start.resumed() ? PriceFit.better(start.prices(), prices, validation) : prices;
    List<Settings> candidates = settings.candidates();
    List<Fit.Outcome> outcomes = new ArrayList<>();
    for (Settings candidate : candidates) {
      DoubleConsumer part = done -> progress.accept((outcomes.size() + done) / candidates.size());
      outcomes.add(
          new Fit(network, prices, candidate, training, validation).run(weights, deadline, part));
    }
    Fit.Outcome best =
        outcomes.stream().min(Comparator.comparingDouble(Fit.Outcome::error)).orElseThrow();
    progress.accept(1);

    Manifest draft =
        new Manifest(settings.features(), outputs(prices), HeldOut.UNCALIBRATED, Map.of());
    byte[] graph = OnnxExport.write(network, best.weights());
    return TrainedModel.of(
        new ModelContents(draft, graph, vocabulary, snapshot, strings), split, best);
  }

  private List<TrainingExample> lessonsWithoutSamples() {
    List<Example> some = new ArrayList<>();
    boolean sampled = settings.features().planner() && !snapshot.catalog().tables().isEmpty();
    for (int i = 0; sampled && i < split.training().size(); i += WITHOUT_SAMPLES) {
      some.add(split.training().get(i));
    }
    return lessons(some, new PlanEncoder(settings.features(), vocabulary, Snapshot.EMPTY, strings));
  }

  private Manifest.Outputs outputs(Prices prices) {
    Architecture architecture = settings.architecture();
    Manifest.Time time =
        architecture.output() != Architecture.Output.SIGMOID
            ? Manifest.Time.PER_NODE
            : Manifest.Time.TOTAL;
    return new Manifest.Outputs(
        architecture.stateWidth(),
        settings.fitsRows(),
        settings.fitsTime() ? time : Manifest.Time.NONE,
        time == Manifest.Time.PER_NODE,
        prices);
  }

  private static List<TrainingExample> lessons(List<Example> examples, PlanEncoder encoder) {
    return examples.parallelStream()
        .map(example -> TrainingExample.of(example, encoder.encode(example.plan())))
        .toList();
  }

  private static Network.Range range(List<TrainingExample> lessons) {
    double rows =
        lessons.stream()
            .flatMap(l -> l.rows().stream())
            .mapToDouble(TrainingExample.Rows::log)
            .max()
            .orElse(0);
    double millis =
        lessons.stream().mapToDouble(lesson -> lesson.times().get(0).millis()).max().orElse(0);
    return new Network.Range((float) rows + 1, (float) Math.log1p(millis) + 1);
  }
}
