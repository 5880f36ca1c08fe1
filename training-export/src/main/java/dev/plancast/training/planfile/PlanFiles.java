package dev.plancast.training.planfile;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.training.UserError;
import dev.plancast.training.input.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Reads saved plans: JSON or EXPLAIN's text, bare or from psql, pgAdmin or auto_explain. */
public final class PlanFiles {

  private PlanFiles() {}

  /**
   * Returns a file's plans in order: one at least.
   *
   * @throws UserError if the file can't be read, or holds no plan or a broken one
   */
  public static List<Plan> read(Path file) {
    List<Plan> plans;
    try (BufferedReader reader = TextFiles.open(file)) {
      PlanScanner scanner = new PlanScanner(new SavedLines(reader));
      try {
        plans = scanner.readAll();
      } catch (PlanException e) {
        throw new UserError(file + ", line " + scanner.line() + ": " + e.getMessage(), e);
      }
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
    if (plans.isEmpty()) {
      throw new UserError(
          file + " holds no plan: save EXPLAIN's output as text or JSON, without COSTS OFF");
    }
    return plans;
  }
}
