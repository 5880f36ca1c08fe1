package dev.plancast.training.cli;

import dev.plancast.internal.file.ModelContents;
import dev.plancast.internal.file.ModelFile;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.FileErrors;
import dev.plancast.training.UserError;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.Settings;
import dev.plancast.training.fit.TrainedModel;
import dev.plancast.training.fit.Trainer;
import dev.plancast.training.label.LabelStore;
import dev.plancast.training.network.Torch;
import dev.plancast.training.privacy.KeptStrings;
import dev.plancast.training.privacy.Privacy;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "train",
    description = "Trains a model on a database, on saved labels, or on executed plans.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  plancast train --url $URL --workload log.sql --out shop.plancast",
      "  plancast train --from labels --out shop.plancast",
      "  plancast train --plans plans.jsonl.gz --out shop.plancast"
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class TrainCommand implements Callable<Integer> {

  private static final Duration LONGEST_FITTING = Duration.ofSeconds(75);
  private static final Duration LONGEST_WRITING = Duration.ofSeconds(6);

  @Spec CommandSpec command;
  @Mixin Collecting collecting;

  @Option(
      names = "--from",
      paramLabel = "DIR",
      description = "Train on the labels that collect saved, without a database.")
  @Nullable Path from;

  @Option(
      names = "--plans",
      paramLabel = "FILE",
      arity = "1..*",
      description = "Train on the output of EXPLAIN ANALYZE, without a database.")
  List<Path> plans = new ArrayList<>();

  @Option(
      names = "--keep-labels",
      paramLabel = "DIR",
      description = "Keep the labels in this folder, and train on any that it holds too.")
  @Nullable Path labels;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Choose a variant of the network. May be repeated.")
  List<String> variants = new ArrayList<>();

  @Option(
      names = "--continue",
      paramLabel = "MODEL",
      description = "Start from this model's weights and settings, in place of new ones.")
  @Nullable Path earlierFile;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "MODEL",
      description = "The model file to write. It holds sampled rows of your data.")
  Path out;

  private @Nullable ModelContents earlier;

  @Override
  public Integer call() throws InterruptedException {
    Duration budget = collecting.budget();
    // Calibrating and writing the model come after the deadline for fitting.
    Instant end = Instant.now().plus(budget);
    Instant deadline = end.minus(share(budget, 3, LONGEST_WRITING));
    Settings settings = settings();
    requireOneSource();
    Torch.requireOffline();
    OutputFile.requireWritable(out);
    earlier = earlierFile == null ? null : ModelFile.read(earlierFile);
    if (!plans.isEmpty()) {
      List<Example> examples =
          ExecutedPlans.of(Main.inputFiles(command, plans), err()::println).stream()
              .map(plan -> new Example(plan.plan(), OptionalDouble.empty(), plan.name()))
              .toList();
      fit(Snapshot.EMPTY, examples, settings, deadline);
    } else if (from != null) {
      fit(from, settings, deadline);
    } else {
      collectAndFit(settings, end.minus(share(budget, 30, LONGEST_FITTING)), deadline);
    }
    return 0;
  }

  @SuppressWarnings("try") // The interrupt action is needed only for its scope.
  private void collectAndFit(Settings settings, Instant labellingEnd, Instant deadline)
      throws InterruptedException {
    Path folder = labels != null ? labels : out.resolveSibling(out.getFileName() + ".labels");
    collecting.collect(folder, labellingEnd, TrainCommand::loadPyTorch);
    try (OnInterrupt keep =
        new OnInterrupt(
            () -> err().println(System.lineSeparator() + Collecting.interrupted(folder)))) {
      fit(folder, settings, deadline);
    } catch (UserError e) {
      throw new UserError(e.getMessage() + ". The labels are kept in " + folder, e);
    }
    try {
      if (labels == null) {
        LabelStore.delete(folder);
      }
    } catch (IOException e) {
      err().println("Couldn't remove " + folder + ": " + FileErrors.reason(e));
    }
  }

  /** Its first unpacking is slow and may fail, so it comes before labelling has used the time. */
  private static void loadPyTorch() {
    try {
      Torch.engine();
    } catch (RuntimeException | LinkageError e) {
      throw new UserError(
          "PyTorch can't load on this machine ("
              + e.getMessage()
              + "): run plancast collect here, and train --from on another",
          e);
    }
  }

  private void fit(Path folder, Settings settings, Instant deadline) {
    LabelStore store = LabelStore.read(folder);
    if (store.damaged() > 0) {
      err().println("Skipped " + store.damaged() + " damaged labels.");
    }
    // An earlier release may have collected these, under rules that kept more.
    fit(Privacy.apply(store.snapshot()).snapshot(), store.examples(), settings, deadline);
  }

  private void fit(Snapshot snapshot, List<Example> examples, Settings settings, Instant deadline) {
    if (examples.isEmpty()) {
      throw new UserError("there are no labels to train on: allow more --minutes");
    }
    err().printf(Locale.ROOT, "Fitting to %,d labels.%n", examples.size());
    DoubleAccumulator done = new DoubleAccumulator(Math::max, 0);
    TrainedModel model;
    // Fitting ends with its last round or at the deadline, whichever comes first.
    DoubleSupplier time = Progress.timeSpent(deadline);
    DoubleSupplier share = () -> Math.max(done.get(), time.getAsDouble());
    try (Progress progress = new Progress(err(), "Fitting", share, () -> "")) {
      model =
          earlier == null
              ? Trainer.train(snapshot, examples, settings, deadline, done::accumulate)
              : Trainer.resume(
                  KeptStrings.in(earlier, snapshot),
                  snapshot,
                  examples,
                  settings.seed(),
                  deadline,
                  done::accumulate);
      progress.say("Writing " + out + ".");
    }
    model.write(out);
    command.commandLine().getOut().println(model.summary().stripTrailing());
  }

  private Settings settings() {
    try {
      Settings settings = Settings.defaults(collecting.seed);
      for (String variant : variants) {
        settings = settings.with(variant);
      }
      return settings;
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), "--set: " + e.getMessage(), e);
    }
  }

  private void requireOneSource() {
    Calls.exclude(command, "--from", "--plans");
    Calls.exclude(command, "--continue", "--set");
    for (String offline : List.of("--from", "--plans")) {
      Calls.exclude(command, offline, "--keep-labels");
      Calls.exclude(command, offline, Collecting.DATABASE_OPTIONS.toArray(String[]::new));
    }
  }

  private static Duration share(Duration budget, int percent, Duration most) {
    return Collections.min(List.of(most, budget.multipliedBy(percent).dividedBy(100)));
  }

  private PrintWriter err() {
    return command.commandLine().getErr();
  }
}
