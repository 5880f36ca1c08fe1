package dev.plancast.training.cli;

import dev.plancast.training.FileErrors;
import dev.plancast.training.UserError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The file that a command writes when it ends. */
final class OutputFile {

  private OutputFile() {}

  /** Fails now, rather than after ten minutes of work. */
  static void requireWritable(Path file) {
    if (Files.isDirectory(file)) {
      throw new UserError(file + " is a folder: name a file");
    }
    try {
      Files.delete(Files.createTempFile(file.toAbsolutePath().getParent(), "plancast", ".tmp"));
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  static UserError failure(Path file, IOException e) {
    return new UserError("can't write " + file + ": " + FileErrors.reason(e), e);
  }
}
