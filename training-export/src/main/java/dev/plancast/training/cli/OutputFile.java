package dev.plancast.training.cli;

import dev.plancast.training.FileErrors;
import dev.plancast.training.UserError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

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

  /** Replaces a file with one that only its owner can read. A failure leaves it as it was. */
  static void writeOwnerOnly(Path file, String text) throws IOException {
    // A temporary file is made owner-only, and a move keeps that.
    Path draft = Files.createTempFile(file.toAbsolutePath().getParent(), "plancast", ".tmp");
    try {
      Files.writeString(draft, text);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  static UserError failure(Path file, IOException e) {
    return new UserError("can't write " + file + ": " + FileErrors.reason(e), e);
  }
}
