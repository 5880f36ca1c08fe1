package dev.plancast.training.check;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.plancast.training.input.BadFileError;
import dev.plancast.training.input.TextFiles;
import dev.plancast.training.logfile.LogReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The statements to check, and the loops that a recording saw among them. For one thread. */
public final class CheckInput {
  /** Only this version of a recording has callers and loops. Any other is read as a log is. */
  private static final Pattern RECORDING =
      Pattern.compile("\\s*\\{\\s*\"plancastRecord\"\\s*: ?2 ?}");

  private static final int HEADER_CHARACTERS = 64;

  /** A statement that ran this often after one run of another, which returned so many rows. */
  record Loop(WorkloadStatement repeated, WorkloadStatement outer, long runs, long rows) {}

  private record LoopKey(String shape, String outer, String caller, long rows) {}

  private final List<WorkloadStatement> statements = new ArrayList<>();
  private final Map<String, WorkloadStatement> byShape = new HashMap<>();

  /** A loop is written several times as it goes on, and its last count is the true one. */
  private final Map<LoopKey, Long> runs = new LinkedHashMap<>();

  /** Adds a workload of any form. */
  public void read(Path file, Consumer<String> notices) {
    String name = file.toString();
    try (BufferedReader reader = TextFiles.open(file, notices)) {
      if (startsAsRecording(reader)) {
        readRecording(name, reader);
      } else {
        LogReader.read(
            name,
            reader,
            sql -> statements.add(new WorkloadStatement(sql, name, "", null)),
            notices);
      }
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }

  /** Adds one line of a recording. */
  public void addRecorded(String file, String line) throws IOException {
    Map<String, Object> fields = JSON.std.mapFrom(line);
    if (fields == null) {
      throw new IOException("it isn't an object");
    }
    String shape = text(fields, "shape");
    String caller = text(fields, "caller");
    if (fields.get("runs") instanceof Number count && fields.get("rows") instanceof Number rows) {
      runs.merge(
          new LoopKey(text(fields, "repeated"), text(fields, "after"), caller, rows.longValue()),
          count.longValue(),
          Math::max);
    } else if (fields.get("query") instanceof String sql) {
      try {
        OffsetDateTime at =
            fields.get("at") instanceof String time ? OffsetDateTime.parse(time) : null;
        statements.add(new WorkloadStatement(sql, file, caller, at));
        byShape.putIfAbsent(shape, statements.get(statements.size() - 1));
      } catch (DateTimeException e) {
        throw new IOException("its time is damaged", e);
      }
    }
  }

  public List<WorkloadStatement> statements() {
    return List.copyOf(statements);
  }

  List<Loop> loops() {
    List<Loop> loops = new ArrayList<>();
    runs.forEach(
        (key, count) -> {
          WorkloadStatement repeated = byShape.get(key.shape());
          WorkloadStatement outer = byShape.get(key.outer());
          if (repeated != null && outer != null && key.rows() > 0) {
            WorkloadStatement inLoop =
                new WorkloadStatement(
                    repeated.sql(), repeated.file(), key.caller(), repeated.recordedAt());
            loops.add(new Loop(inLoop, outer, count, key.rows()));
          }
        });
    return loops;
  }

  private static boolean startsAsRecording(BufferedReader reader) throws IOException {
    char[] start = new char[HEADER_CHARACTERS];
    reader.mark(start.length);
    int length = reader.read(start);
    reader.reset();
    return RECORDING.matcher(new String(start, 0, Math.max(0, length))).lookingAt();
  }

  private void readRecording(String name, BufferedReader reader) throws IOException {
    int before = statements.size();
    long number = 0;
    for (String line = reader.readLine(), next; line != null; line = next) {
      next = reader.readLine();
      number++;
      try {
        if (!line.isBlank()) {
          addRecorded(name, line);
        }
      } catch (IOException e) {
        // The last line may be cut short, in a file that is still being written.
        if (next != null || line.matches(".*}[\\s,]*")) {
          throw new BadFileError(
              name + ", line " + number + ": this isn't a recorded line: mend or remove it", e);
        }
      }
    }
    if (statements.size() == before) {
      throw new BadFileError(name + " holds no statement: run the tests with plancast.record set");
    }
  }

  private static String text(Map<String, Object> fields, String name) {
    return fields.get(name) instanceof String text ? text : "";
  }
}
