package dev.plancast.training.cli;

import dev.plancast.internal.plan.Plan;
import dev.plancast.training.input.InputFiles;
import dev.plancast.training.planfile.PlanFiles;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** A plan from one of the user's files, named by its place there. Immutable. */
record PlanInput(String name, Plan plan) {

  static void forEach(InputFiles files, Consumer<PlanInput> plans, Consumer<String> notices) {
    files.forEach(
        file -> {
          AtomicLong place = new AtomicLong();
          PlanFiles.read(
              file,
              plan ->
                  plans.accept(
                      new PlanInput(file.getFileName() + " #" + place.incrementAndGet(), plan)),
              notices);
        });
  }
}
