package dev.plancast.benchmarks.builtin;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.pair;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.Settings;
import dev.plancast.training.fit.TrainedModel;
import dev.plancast.training.fit.Trainer;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Fits the built-in model. In use every schema is new to it, so it is judged by fits that each
 * leave some schemas out.
 */
final class BuiltinFit {

  /** No name or value reaches it, and rows stay the planner's, so it suits any schema. */
  private static final Settings SETTINGS =
      Settings.defaults(0).with(List.of("names=off", "samples=none", "tasks=time", "start=fresh"));

  private static final int FOLDS = 3;

  private BuiltinFit() {}

  static TrainedModel of(Map<Schema, List<Example>> labels) {
    header("Time q-error on a schema that was left out", "Schema", "Its cost, fitted", "plancast");
    List<Schema> schemas = List.copyOf(labels.keySet());
    for (int fold = 0; fold < FOLDS; fold++) {
      Map<Schema, List<Example>> others = new EnumMap<>(labels);
      Map<Schema, List<Example>> leftOut = new EnumMap<>(Schema.class);
      for (int i = fold; i < schemas.size(); i += FOLDS) {
        leftOut.put(schemas.get(i), Objects.requireNonNull(others.remove(schemas.get(i))));
      }
      TrainedModel model = fit(others);
      for (Map.Entry<Schema, List<Example>> left : leftOut.entrySet()) {
        TrainedModel judged = model.judgedOn(left.getValue());
        row(left.getKey().label(), pair(judged.time().postgres()), pair(judged.time().model()));
      }
    }
    return fit(labels);
  }

  private static TrainedModel fit(Map<Schema, List<Example>> labels) {
    List<Example> examples = labels.values().stream().flatMap(List::stream).toList();
    return Trainer.train(Snapshot.EMPTY, examples, SETTINGS, Instant.MAX, done -> {});
  }
}
