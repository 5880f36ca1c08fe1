package dev.plancast.training.label;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.plancast.internal.catalog.TableName;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.FileErrors;
import dev.plancast.training.UserError;
import dev.plancast.training.catalog.OtherDatabase;
import dev.plancast.training.generate.TrainingQuery;
import dev.plancast.training.privacy.KeptValues;
import dev.plancast.training.privacy.Redaction;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/**
 * Adds to a label folder, a line at a time, so that a crash loses nothing. Threads may share one.
 */
final class LabelWriter implements AutoCloseable {

  private final Path folder;
  private final FileChannel file;
  private final KeptValues kept;
  private final Set<String> earlier;

  private LabelWriter(Path folder, FileChannel file, Snapshot snapshot, Set<String> earlier) {
    this.kept = new KeptValues(snapshot);
    this.folder = folder;
    this.file = file;
    this.earlier = earlier;
  }

  /** Opens a folder, new or used, and makes this snapshot its own. */
  static LabelWriter open(Path folder, Snapshot snapshot) {
    Path labels = folder.resolve(LabelStore.LABELS);
    try {
      Files.createDirectories(folder, ownerOnly(folder, "rwx------"));
      Set<String> earlier = new HashSet<>();
      // Before locking: on POSIX, closing any handle on a file drops the process's lock on it.
      if (Files.exists(labels)) {
        LabelStore.forEach(folder, label -> earlier.add(label.query().sql()));
      }
      requireSameDatabase(folder, snapshot);
      FileChannel file =
          FileChannel.open(
              labels,
              Set.of(StandardOpenOption.CREATE, StandardOpenOption.APPEND),
              ownerOnly(folder, "rw-------"));
      LabelWriter writer = new LabelWriter(folder, file, snapshot, earlier);
      try {
        writer.begin(snapshot);
      } catch (IOException | RuntimeException e) {
        file.close();
        throw e;
      }
      return writer;
    } catch (IOException e) {
      throw failure(folder, e);
    }
  }

  /** Returns the statements that the folder held when it was opened. */
  Set<String> earlier() {
    return earlier;
  }

  /** Adds a label, with only the literals that are safe beside the snapshot. */
  synchronized void add(Label label) {
    Redaction redaction = new Redaction(kept, label.planJson());
    TrainingQuery query = label.query();
    TrainingQuery redacted = query.withSql(redaction.sql(query.sql()));
    try {
      writeLine(
          LabelCodec.encode(
              new Label(
                  redacted, redaction.plan(), label.timeoutMillis(), label.referenceMillis())));
    } catch (IOException e) {
      throw failure(folder, e);
    }
  }

  @Override
  public synchronized void close() {
    try (file) {
      file.force(false);
    } catch (IOException e) {
      throw failure(folder, e);
    }
  }

  private void begin(Snapshot snapshot) throws IOException {
    if (!lock()) {
      throw new UserError(
          "another run is collecting into " + folder + ": wait for it, or choose another folder");
    }
    SnapshotFile.write(snapshot, folder.resolve(LabelStore.SNAPSHOT));
    // The empty line ends one that a crash may have cut short.
    writeLine(file.size() == 0 ? LabelStore.HEADER : "");
  }

  private boolean lock() throws IOException {
    try {
      return file.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  private void writeLine(String line) throws IOException {
    ByteBuffer bytes = UTF_8.encode(line + "\n");
    while (bytes.hasRemaining()) {
      file.write(bytes);
    }
  }

  private static void requireSameDatabase(Path folder, Snapshot snapshot) {
    Path file = folder.resolve(LabelStore.SNAPSHOT);
    if (!Files.exists(file)) {
      return;
    }
    Optional<TableName> missing =
        OtherDatabase.evidence(SnapshotFile.read(file).catalog(), snapshot.catalog());
    if (missing.isPresent()) {
      throw new UserError(
          folder
              + " holds labels of other tables ("
              + missing.get()
              + " is missing): collect into a new folder");
    }
  }

  private static FileAttribute<?>[] ownerOnly(Path path, String permissions) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new FileAttribute<?>[0];
  }

  private static UserError failure(Path folder, IOException e) {
    return new UserError("can't write labels to " + folder + ": " + FileErrors.reason(e));
  }
}
