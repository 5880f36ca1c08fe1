package dev.plancast.benchmarks.paper;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.stream.Collectors.joining;

import dev.plancast.benchmarks.baseline.Target;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.internal.plan.Plan;
import dev.plancast.training.evaluate.QError;
import dev.plancast.training.evaluate.QErrors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One fit of one method: its q-error on each query, in their order, and its curve. Immutable. The
 * errors for what the method doesn't estimate are empty.
 */
record FitErrors(List<Double> rowErrors, List<Double> timeErrors, List<Double> curve) {

  static FitErrors of(Method method, Fitted fitted, List<Measured> queries) {
    return new FitErrors(
        errors(method, fitted, Target.ROWS, queries),
        errors(method, fitted, Target.TIME, queries),
        fitted.curve());
  }

  static FitErrors read(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    return new FitErrors(numbers(lines.get(0)), numbers(lines.get(1)), numbers(lines.get(2)));
  }

  /** Writes the whole or nothing, as a run may be stopped at any time and resumed. */
  void write(Path file) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".draft");
    Files.write(draft, Stream.of(rowErrors, timeErrors, curve).map(FitErrors::line).toList());
    Files.move(draft, file, ATOMIC_MOVE);
  }

  List<Double> errors(Target target) {
    return target == Target.ROWS ? rowErrors : timeErrors;
  }

  QErrors qErrors(Target target) {
    return QErrors.of(errors(target).stream().mapToDouble(error -> error).toArray());
  }

  private static List<Double> errors(
      Method method, Fitted fitted, Target target, List<Measured> queries) {
    if (!method.estimates(target)) {
      return List.of();
    }
    List<Plan> plans = queries.stream().map(Measured::plan).toList();
    double[] estimates = fitted.estimate(target, plans);
    return IntStream.range(0, estimates.length)
        .mapToObj(
            i ->
                QError.of(
                    estimates[i],
                    target == Target.ROWS ? queries.get(i).rows() : queries.get(i).millis()))
        .toList();
  }

  private static String line(List<Double> numbers) {
    return numbers.stream().map(String::valueOf).collect(joining(" "));
  }

  private static List<Double> numbers(String line) {
    return line.isEmpty()
        ? List.of()
        : Arrays.stream(line.split(" ")).map(Double::valueOf).toList();
  }
}
