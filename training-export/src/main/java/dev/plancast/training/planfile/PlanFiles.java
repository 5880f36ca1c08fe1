package dev.plancast.training.planfile;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.training.input.BadFileError;
import dev.plancast.training.input.MalformedLine;
import dev.plancast.training.input.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads saved plans: JSON or EXPLAIN's text, bare or from psql, pgAdmin or auto_explain. */
public final class PlanFiles {

  private PlanFiles() {}

  /** Returns the plans of a file that is small enough to hold, and whose encoding is known. */
  public static List<Plan> read(Path file) {
    List<Plan> plans = new ArrayList<>();
    read(file, plans::add, notice -> {});
    return plans;
  }

  /**
   * Hands over a file's plans in order, and holds one at a time.
   *
   * @throws BadFileError if the file can't be read, or holds no plan or a broken one
   */
  public static void read(Path file, Consumer<Plan> plans, Consumer<String> notices) {
    boolean found;
    try (BufferedReader reader = TextFiles.open(file, notices)) {
      SavedLines lines =
          new SavedLines(
              reader,
              line ->
                  notices.accept(
                      file + ", line " + line + ": skipped a log entry that lacks a part."));
      PlanScanner scanner = new PlanScanner(lines, plans);
      try {
        found = scanner.readAll();
      } catch (PlanException e) {
        throw new BadFileError(file + ", line " + scanner.line() + ": " + e.getMessage(), e);
      }
    } catch (MalformedLine e) {
      throw new BadFileError(file + ", " + e.getMessage(), e);
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
    if (!found) {
      throw new BadFileError(
          file + " holds no plan: save EXPLAIN's output as text or JSON, without COSTS OFF");
    }
  }
}
