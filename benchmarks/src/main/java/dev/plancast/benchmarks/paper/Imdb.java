package dev.plancast.benchmarks.paper;

import static dev.plancast.benchmarks.data.MarkdownTable.header;
import static dev.plancast.benchmarks.data.MarkdownTable.row;

import dev.plancast.benchmarks.baseline.Target;
import dev.plancast.benchmarks.data.Datasets;
import dev.plancast.benchmarks.data.Measured;
import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.fit.Example;
import dev.plancast.training.fit.Split;
import dev.plancast.training.planfile.PlanFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Fits on plans that others recorded on the paper's own database, with no sample rows. */
record Imdb(Datasets datasets, int seeds) {

  private static final List<Method> METHODS =
      List.of(Method.POSTGRES, Method.RIDGE, Method.FRESH, Method.DEFAULT);
  private static final int FOLDS = 5;

  /** How many of JOB's queries, 1a to 33c, belong to each family. */
  private static final int[] FAMILY_SIZES = {
    4, 4, 3, 3, 3, 6, 3, 4, 4, 3, 4, 3, 4, 3, 4, 4, 6, 3, 4, 3, 3, 4, 3, 2, 3, 3, 3, 3, 3, 3, 3, 2,
    3
  };

  void printJobLight() {
    List<Plan> plans = PlanFiles.read(datasets.plans("imdb-synthetic"));
    List<Example> examples = examples(plans, IntStream.range(0, plans.size()).toArray());
    List<Measured> test =
        PlanFiles.read(datasets.plans("imdb-job-light")).stream()
            .map(p -> new Measured("", p))
            .toList();
    header(
        "Fitted on imdb-synthetic",
        "Method",
        "Its held-out rows",
        "Its held-out time",
        "JOB-light rows",
        "JOB-light time");
    for (Method method : METHODS) {
      List<FitErrors> heldOut = new ArrayList<>();
      List<FitErrors> light = new ArrayList<>();
      for (long seed = 1; seed <= seeds; seed++) {
        try (Fitted fitted = Fitted.of(method, Snapshot.EMPTY, examples, seed)) {
          heldOut.add(
              FitErrors.of(
                  method, fitted, Experiment.measured(Split.of(examples, seed).validation())));
          light.add(FitErrors.of(method, fitted, test));
        }
      }
      row(
          method.label,
          cell(heldOut, Target.ROWS),
          cell(heldOut, Target.TIME),
          cell(light, Target.ROWS),
          cell(light, Target.TIME));
    }
  }

  /** Every query of JOB returns one row, so only time is judged. */
  void printJob() {
    int[] families =
        IntStream.range(0, FAMILY_SIZES.length)
            .flatMap(family -> IntStream.generate(() -> family).limit(FAMILY_SIZES[family]))
            .toArray();
    List<Example> examples = examples(PlanFiles.read(datasets.plans("imdb-job")), families);
    header("JOB, cross-validated by family in " + FOLDS + " folds", "Method", "Time");
    for (Method method : METHODS) {
      List<FitErrors> runs =
          LongStream.rangeClosed(1, seeds)
              .mapToObj(seed -> crossValidate(method, examples, seed))
              .toList();
      row(method.label, cell(runs, Target.TIME));
    }
  }

  private static FitErrors crossValidate(Method method, List<Example> examples, long seed) {
    List<Double> errors = new ArrayList<>();
    for (int fold = 0; fold < FOLDS; fold++) {
      List<Example> training = new ArrayList<>();
      List<Example> test = new ArrayList<>();
      for (Example example : examples) {
        (Integer.parseInt(example.group()) % FOLDS == fold ? test : training).add(example);
      }
      try (Fitted fitted = Fitted.of(method, Snapshot.EMPTY, training, seed)) {
        errors.addAll(FitErrors.of(method, fitted, Experiment.measured(test)).timeErrors());
      }
    }
    return new FitErrors(List.of(), errors, List.of());
  }

  private static List<Example> examples(List<Plan> plans, int[] groups) {
    if (plans.size() != groups.length) {
      throw new IllegalStateException("expected " + groups.length + " plans, not " + plans.size());
    }
    return IntStream.range(0, groups.length)
        .mapToObj(
            i -> new Example(plans.get(i), OptionalDouble.empty(), Integer.toString(groups[i])))
        .toList();
  }

  private static String cell(List<FitErrors> runs, Target target) {
    return new BySeed(runs.stream().map(run -> run.qErrors(target)).toList()).toString();
  }
}
