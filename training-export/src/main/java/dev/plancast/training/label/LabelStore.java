package dev.plancast.training.label;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.sample.Snapshot;
import dev.plancast.training.FileErrors;
import dev.plancast.training.UserError;
import dev.plancast.training.fit.Example;
import dev.plancast.training.input.FormatVersion;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A folder of labels, and the snapshot of the database that they were taken on. Immutable.
 *
 * @param damaged how many lines could not be read, such as one that a crash cut short
 */
public record LabelStore(Snapshot snapshot, List<Example> examples, int damaged) {

  static final String LABELS = "labels.jsonl";
  static final String SNAPSHOT = "snapshot.zip";
  private static final int VERSION = 3;
  static final String HEADER = "{\"format\":\"plancast-labels\",\"version\":" + VERSION + "}";
  private static final Pattern ANY_HEADER =
      Pattern.compile(
          "\\s*\\{\\s*\"format\"\\s*:\\s*\"plancast-labels\"\\s*,\\s*\"version\"\\s*:\\s*(\\d+)\\s*[,}]");

  public static LabelStore read(Path folder) {
    if (!Files.isRegularFile(folder.resolve(LABELS))) {
      throw new UserError(
          folder + " holds no labels: fill it with plancast collect --out " + folder);
    }
    List<Example> examples = new ArrayList<>();
    List<OptionalDouble> references = new ArrayList<>();
    int damaged =
        forEach(
            folder,
            label -> {
              examples.add(label.example());
              references.add(label.referenceMillis());
            });
    ToDoubleFunction<OptionalDouble> slowdown = ServerSpeed.slowdowns(references);
    for (int i = 0; i < examples.size(); i++) {
      examples.set(i, examples.get(i).atFullSpeed(slowdown.applyAsDouble(references.get(i))));
    }
    return new LabelStore(
        SnapshotFile.read(folder.resolve(SNAPSHOT)), List.copyOf(examples), damaged);
  }

  /** Removes a store's own files, and its folder if that leaves it empty. */
  public static void delete(Path folder) throws IOException {
    Files.deleteIfExists(folder.resolve(LABELS));
    Files.deleteIfExists(folder.resolve(SNAPSHOT));
    try (var rest = Files.list(folder)) {
      if (rest.findAny().isPresent()) {
        return;
      }
    }
    Files.delete(folder);
  }

  /** Hands over each label in the order of collection, and returns the count of damaged lines. */
  public static int forEach(Path folder, Consumer<Label> labels) {
    Path file = folder.resolve(LABELS);
    int damaged = 0;
    // Unlike Files.newBufferedReader, this reads on past a character that a crash cut in two.
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(Files.newInputStream(file), UTF_8))) {
      String header = lines.readLine();
      if (header != null) {
        requireReadable(file, header);
      }
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        try {
          if (!line.isBlank()) {
            labels.accept(LabelCodec.decode(line));
          }
        } catch (IOException | PlanException e) {
          damaged++;
        }
      }
    } catch (IOException e) {
      throw new UserError("can't read " + file + ": " + FileErrors.reason(e));
    }
    return damaged;
  }

  private static void requireReadable(Path file, String header) {
    Matcher stated = ANY_HEADER.matcher(header);
    switch (FormatVersion.of(stated.lookingAt() ? stated.group(1) : "", VERSION)) {
      case READABLE -> {}
      case LATER ->
          throw new UserError("a later release of plancast wrote " + file + ": use that one");
      case DAMAGED ->
          throw new UserError(
              file
                  + ", line 1: this isn't the header of a label file: if the file is one, make it "
                  + HEADER);
    }
  }
}
