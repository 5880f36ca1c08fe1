package dev.plancast.benchmarks.paper;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.number;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.benchmarks.baseline.Target;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.training.evaluate.QErrors;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Prints an experiment's tables: pooled over the databases, and then the median over the seeds. */
record MethodTables(List<Experiment> databases, int seeds) {

  private static final double[] SHARES_SHOWN = {0, 0.03, 0.1, 0.3, 1};

  void printErrors(String title, List<Method> methods, Predicate<Measured> kind) {

    header(title, "Method", "Rows (" + count(kind) + ")", "Time");
    for (Method method : methods) {
      row(method.label, cell(method, Target.ROWS, kind), cell(method, Target.TIME, kind));
    }
  }

  void printRowErrors(String title, List<Method> methods) {
    header(title, "Method", "Rows (" + count(query -> true) + ")");
    for (Method method : methods) {
      row(method.label, cell(method, Target.ROWS, query -> true));
    }
  }

  void printCurves(String title, List<Method> methods) {
    header(title, "Method", "Start", "3%", "10%", "30%", "End");
    for (Method method : methods) {
      if (!databases.get(0).run(method, 1).curve().isEmpty()) {
        Stream<String> losses =
            Arrays.stream(SHARES_SHOWN)
                .mapToObj(share -> number(bySeed(seed -> loss(method, seed, share)).median()));
        row(Stream.concat(Stream.of(method.label), losses).toArray(String[]::new));
      }
    }
  }

  /** Returns the lowest loss so far, which is that of the weights that fitting would keep. */
  private double loss(Method method, long seed, double share) {
    return databases.stream()
        .map(database -> database.run(method, seed).curve())
        .mapToDouble(
            curve -> Collections.min(curve.subList(0, 1 + (int) (share * (curve.size() - 1)))))
        .average()
        .orElseThrow();
  }

  private long count(Predicate<Measured> kind) {
    return databases.stream().flatMap(each -> each.judged().apply(1).stream()).filter(kind).count();
  }

  private String cell(Method method, Target target, Predicate<Measured> kind) {
    if (!method.estimates(target)) {
      return "";
    }
    return new BySeed(
            LongStream.rangeClosed(1, seeds)
                .mapToObj(seed -> errors(method, target, kind, seed))
                .toList())
        .toString();
  }

  private QErrors bySeed(LongToDoubleFunction figure) {
    return QErrors.of(LongStream.rangeClosed(1, seeds).mapToDouble(figure).toArray());
  }

  private QErrors errors(Method method, Target target, Predicate<Measured> kind, long seed) {
    return QErrors.of(
        databases.stream()
            .flatMapToDouble(
                database -> {
                  List<Measured> queries = database.judged().apply(seed);
                  return IntStream.range(0, queries.size())
                      .filter(i -> kind.test(queries.get(i)))
                      .mapToDouble(database.run(method, seed).errors(target)::get);
                })
            .toArray());
  }
}
