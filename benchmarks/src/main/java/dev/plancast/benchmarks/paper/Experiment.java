package dev.plancast.benchmarks.paper;

import dev.plancast.benchmarks.baseline.Postgres;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.Split;
import dev.plancast.training.label.LabelStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongFunction;

/**
 * One database's labels, and the queries on which the methods fitted to them are judged.
 *
 * @param folder keeps each finished run, which is never repeated
 * @param judged gives the queries for a seed
 */
record Experiment(
    Path folder, Snapshot snapshot, List<Example> examples, LongFunction<List<Measured>> judged) {

  /** The paper's single-table experiment, which is judged on the held-out labels. */
  static Experiment singleTable(Path folder, LabelStore store, int most) {
    List<Example> examples =
        store.examples().stream()
            .filter(example -> example.finished() && Shapes.filtersOneTableByString(example.plan()))
            .limit(most)
            .toList();
    return new Experiment(
        folder,
        store.snapshot(),
        examples,
        seed -> measured(Split.of(examples, seed).validation()));
  }

  static List<Measured> measured(List<Example> executed) {
    return executed.stream().map(example -> new Measured("", example.plan())).toList();
  }

  Experiment withFirst(int labels) {
    return new Experiment(folder, snapshot, examples.stream().limit(labels).toList(), judged);
  }

  FitErrors run(Method method, long seed) {
    Path file = folder.resolve(examples.size() + "-" + method + "-" + seed + ".txt");
    try {
      if (!Files.exists(file)) {
        System.err.println("Fitting " + folder.getFileName() + "/" + file.getFileName());
        Files.createDirectories(folder);
        List<Measured> queries = judged.apply(seed);
        try (Fitted fitted =
            method == Method.POSTGRES
                ? new Fitted.Linear(Postgres.inHindsight(queries))
                : Fitted.of(method, snapshot, examples, seed)) {
          FitErrors.of(method, fitted, queries).write(file);
        }
      }
      return FitErrors.read(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
