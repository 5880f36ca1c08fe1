package dev.plancast.training.label;

import dev.plancast.internal.file.Archive;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.SnapshotCodec;
import dev.plancast.internal.storage.ModelException;
import dev.plancast.training.FileErrors;
import dev.plancast.training.UserError;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A snapshot as a zip file. */
final class SnapshotFile {

  private SnapshotFile() {}

  static void write(Snapshot snapshot, Path file) throws IOException {
    Archive.write(SnapshotCodec.encode(snapshot), file);
  }

  static Snapshot read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return SnapshotCodec.decode(Archive.read(in));
    } catch (IOException | ModelException e) {
      String reason = e instanceof IOException error ? FileErrors.reason(error) : e.getMessage();
      throw new UserError(
          "can't read "
              + file
              + " ("
              + reason
              + "): without that file, plancast collect makes a new one and keeps the labels",
          e);
    }
  }
}
