package dev.plancast.training.label;

import dev.plancast.internal.file.ModelException;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.internal.sample.SnapshotCodec;
import dev.plancast.training.UserError;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** A snapshot as a zip file. */
final class SnapshotFile {

  private SnapshotFile() {}

  /** Replaces the file in one step. A temporary file is owner-only, and the move keeps that. */
  static void write(Snapshot snapshot, Path file) throws IOException {
    Path draft = Files.createTempFile(file.toAbsolutePath().getParent(), "snapshot", ".tmp");
    try {
      try (ZipOutputStream zip =
          new ZipOutputStream(
              new BufferedOutputStream(
                  Files.newOutputStream(draft, StandardOpenOption.WRITE, StandardOpenOption.DSYNC),
                  1 << 20))) {
        for (Map.Entry<String, byte[]> entry : SnapshotCodec.encode(snapshot).entrySet()) {
          zip.putNextEntry(new ZipEntry(entry.getKey()));
          zip.write(entry.getValue());
        }
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  static Snapshot read(Path file) {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      Map<String, byte[]> entries = new HashMap<>();
      for (ZipEntry entry : Collections.list(zip.entries())) {
        entries.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
      }
      return SnapshotCodec.decode(entries);
    } catch (IOException | ModelException e) {
      throw new UserError(
          file
              + " is missing or damaged: delete it, and run plancast collect into the same folder to replace it");
    }
  }
}
