package dev.plancast.training.planfile;

import dev.plancast.internal.plan.Plan;
import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanParser;
import dev.plancast.training.UserError;
import dev.plancast.training.input.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;

/** Reads saved plans. */
public final class PlanFiles {

  private PlanFiles() {}

  /**
   * Returns a file's plans in order: one at least.
   *
   * @throws UserError if the file can't be read, or holds no plan or a broken one
   */
  public static List<Plan> read(Path file) {
    try (BufferedReader reader = TextFiles.open(file)) {
      StringWriter text = new StringWriter();
      reader.transferTo(text);
      return PlanParser.parseAll(text.toString());
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    } catch (PlanException e) {
      throw new UserError(file + ": " + e.getMessage(), e);
    }
  }
}
