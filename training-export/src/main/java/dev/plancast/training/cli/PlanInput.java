package dev.plancast.training.cli;

import dev.plancast.internal.plan.Plan;
import dev.plancast.training.planfile.PlanFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** A plan from one of the user's files, named by its place there. Immutable. */
record PlanInput(String name, Plan plan) {

  static void forEach(List<Path> files, Consumer<PlanInput> plans, Consumer<String> notices) {
    for (Path file : files) {
      AtomicLong place = new AtomicLong();
      PlanFiles.read(
          file,
          plan ->
              plans.accept(
                  new PlanInput(file.getFileName() + " #" + place.incrementAndGet(), plan)),
          notices);
    }
  }
}
