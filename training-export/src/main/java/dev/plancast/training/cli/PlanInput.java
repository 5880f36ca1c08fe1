package dev.plancast.training.cli;

import dev.plancast.internal.plan.Plan;
import dev.plancast.training.UserError;
import dev.plancast.training.planfile.PlanFiles;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A plan from one of the user's files, named by its place there. Immutable. */
record PlanInput(String name, Plan plan) {

  static List<PlanInput> all(List<Path> files) {
    List<PlanInput> inputs = new ArrayList<>();
    for (Path file : files) {
      List<Plan> plans = PlanFiles.read(file);
      for (int i = 0; i < plans.size(); i++) {
        inputs.add(new PlanInput(file.getFileName() + " #" + (i + 1), plans.get(i)));
      }
    }
    return inputs;
  }

  /** Returns the plans that were run, and says how many weren't. */
  static List<PlanInput> executed(List<Path> files, PrintWriter err) {
    List<PlanInput> all = all(files);
    List<PlanInput> executed =
        all.stream()
            .filter(
                input ->
                    input.plan.executionMillis().isPresent()
                        && input.plan.root().actual().isPresent())
            .toList();
    if (executed.isEmpty()) {
      throw new UserError(
          files.get(0)
              + " holds no executed plan: save the output of EXPLAIN (ANALYZE, FORMAT JSON)");
    }
    if (executed.size() < all.size()) {
      err.println(
          "Skipped "
              + (all.size() - executed.size())
              + " plans that have no measured rows or time.");
    }
    return executed;
  }
}
