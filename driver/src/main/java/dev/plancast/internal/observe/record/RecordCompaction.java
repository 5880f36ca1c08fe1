package dev.plancast.internal.observe.record;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes room in a full record, by dropping the oldest lines of the commonest shapes. */
final class RecordCompaction {

  private RecordCompaction() {}

  /** Replaces the file in one step by one of at most so many bytes. The channel stays open. */
  static void replace(FileChannel record, Path path, long bytes) throws IOException {
    BitSet kept = choose(body(record), bytes - RecordFile.HEADER.length());
    // A temporary file is made for its owner alone.
    Path draft = Files.createTempFile(path.getParent(), ".plancast", ".tmp");
    try {
      try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE);
          Writer out = Channels.newWriter(channel, ISO_8859_1)) {
        out.write(RecordFile.HEADER);
        BufferedReader lines = body(record);
        int index = 0;
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          out.write(kept.get(index++) ? line + "\n" : "");
        }
        out.flush();
        channel.force(false);
      }
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static BitSet choose(BufferedReader lines, long bytes) throws IOException {
    Map<String, AtomicInteger> totals = new HashMap<>();
    List<Candidate> candidates = new ArrayList<>();
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      AtomicInteger total =
          totals.computeIfAbsent(RecordLine.shapeOf(line), shape -> new AtomicInteger());
      candidates.add(
          new Candidate(candidates.size(), line.length() + 1, total.incrementAndGet(), total));
    }
    candidates.sort(
        Comparator.comparingInt(Candidate::newerOfItsShape).thenComparingInt(c -> -c.index));
    BitSet kept = new BitSet();
    long left = bytes;
    for (Candidate candidate : candidates) {
      left -= candidate.bytes;
      kept.set(candidate.index, left >= 0);
    }
    return kept;
  }

  /** The reader is never closed, which would close the channel and give up its lock. */
  private static BufferedReader body(FileChannel record) throws IOException {
    record.position(RecordFile.HEADER.length());
    return new BufferedReader(new InputStreamReader(Channels.newInputStream(record), ISO_8859_1));
  }

  private record Candidate(int index, int bytes, int placeInShape, AtomicInteger linesOfShape) {

    int newerOfItsShape() {
      return linesOfShape.get() - placeInShape;
    }
  }
}
