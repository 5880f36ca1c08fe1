package dev.plancast.training.copy;

import dev.plancast.training.UserError;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gives the files of empty tables and indexes their length in production, which the planner asks
 * the file system for. The added pages are zeroes, which are valid and take no disk. For one
 * thread.
 */
final class SparseFiles {
  static final int PAGE_BYTES = 8192;

  /** A relation goes on in files that end in .1, .2 and so on. */
  private static final long SEGMENT_BYTES = 1L << 30;

  private static final int PROBE_KILOBYTES = 8192;

  /** The length that each extended file had before. */
  private final Map<Path, Long> shortLengths = new HashMap<>();

  /** Fails unless a file in this folder can be longer than the disk that it takes. */
  static void requireSupport(Path folder) throws IOException {
    Path probe = folder.resolve("probe");
    setLength(probe, PROBE_KILOBYTES * 1024L);
    String used = Commands.run(List.of("du", "-k", probe.toString())).split("\\s", -1)[0];
    Files.delete(probe);
    if (Long.parseLong(used) > PROBE_KILOBYTES / 2) {
      throw new UserError(
          folder.getParent()
              + " has no sparse files, so a planning copy would be as large as production: name another folder with -Djava.io.tmpdir, in PLANCAST_OPTS for the command line");
    }
  }

  /** Makes a relation this many pages long, unless it was longer to begin with. */
  void resize(Path file, long pages) throws IOException {
    shortLengths.putIfAbsent(file, Files.size(file));
    setLengths(file, Math.max(shortLengths.getOrDefault(file, 0L), pages * PAGE_BYTES));
  }

  /** Takes all added pages away, so that a statement that reads a table ends at once. */
  void shorten() throws IOException {
    for (Map.Entry<Path, Long> file : shortLengths.entrySet()) {
      setLengths(file.getKey(), file.getValue());
    }
    shortLengths.clear();
  }

  private static void setLengths(Path first, long bytes) throws IOException {
    setLength(first, Math.min(bytes, SEGMENT_BYTES));
    for (int number = 1; ; number++) {
      Path segment = first.resolveSibling(first.getFileName() + "." + number);
      long left = bytes - number * SEGMENT_BYTES;
      if (left > 0) {
        setLength(segment, Math.min(left, SEGMENT_BYTES));
        Files.setOwner(segment, Files.getOwner(first));
      } else if (!Files.deleteIfExists(segment)) {
        return;
      }
    }
  }

  private static void setLength(Path file, long bytes) throws IOException {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.setLength(bytes);
    }
  }
}
