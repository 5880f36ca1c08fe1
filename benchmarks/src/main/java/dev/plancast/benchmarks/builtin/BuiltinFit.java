package dev.plancast.benchmarks.builtin;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.pair;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.internal.file.Calibration;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.Settings;
import dev.plancast.training.fit.TrainedModel;
import dev.plancast.training.fit.Trainer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Fits the built-in model. In use every schema is new to it, so its intervals come from fits that
 * each leave one schema out, and are judged on that one.
 */
final class BuiltinFit {

  /** No name or value reaches it, and rows stay the planner's, so it suits any schema. */
  private static final Settings SETTINGS =
      Settings.defaults(0).with(List.of("names=off", "samples=none", "tasks=time", "start=fresh"));

  private BuiltinFit() {}

  static TrainedModel of(Map<Schema, List<Example>> labels) {
    header("Time q-error on a schema that was left out", "Schema", "Its cost, fitted", "plancast");
    double lowest = 0;
    double highest = 0;
    for (Map.Entry<Schema, List<Example>> left : labels.entrySet()) {
      List<Example> others = new ArrayList<>();
      labels.forEach((schema, own) -> others.addAll(schema == left.getKey() ? List.of() : own));
      TrainedModel judged = fit(others).judgedOn(left.getValue());
      row(left.getKey().label(), pair(judged.time().postgres()), pair(judged.time().model()));
      lowest += judged.contents().manifest().calibration().lowest() / labels.size();
      highest += judged.contents().manifest().calibration().highest() / labels.size();
    }
    return fit(labels.values().stream().flatMap(List::stream).toList())
        .with(new Calibration(lowest, highest));
  }

  private static TrainedModel fit(List<Example> examples) {
    return Trainer.train(Snapshot.EMPTY, examples, SETTINGS, Instant.MAX, done -> {});
  }
}
