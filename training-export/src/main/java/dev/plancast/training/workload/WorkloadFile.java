package dev.plancast.training.workload;

import dev.plancast.training.UserError;
import dev.plancast.training.input.TextFiles;
import dev.plancast.training.logfile.LogReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/** Reads the statements of a workload file: a script, a log or an export of statistics. */
public final class WorkloadFile {

  private WorkloadFile() {}

  /**
   * Hands over each statement in the file's order, with its bound values and without its semicolon.
   *
   * @throws UserError if the file can't be read, is ambiguous or holds no statement
   */
  public static void read(Path file, Consumer<String> statements, Consumer<String> notices) {
    readWithCalls(file, (sql, calls) -> statements.accept(sql), notices);
  }

  /** Does so with the calls that each stands for. */
  public static void readWithCalls(
      Path file, ObjLongConsumer<String> statements, Consumer<String> notices) {
    try (BufferedReader reader = TextFiles.open(file, notices)) {
      LogReader.readWithCalls(file.toString(), reader, statements, notices);
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }
}
