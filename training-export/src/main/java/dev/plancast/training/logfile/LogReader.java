package dev.plancast.training.logfile;

import dev.plancast.internal.sql.Spaces;
import dev.plancast.internal.sql.SqlMask;
import dev.plancast.training.input.BadFileError;
import dev.plancast.training.input.Lines;
import dev.plancast.training.input.MalformedLine;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/** Streams the statements out of a text in any of the formats that this package knows. */
public final class LogReader {

  private static final int LINES_NAMED = 10;

  /** The statements that were skipped for one reason. */
  private static final class Skipped {
    final List<String> firstLines = new ArrayList<>();
    long count;
  }

  private final Lines lines;
  private final ObjLongConsumer<String> statements;
  private final Map<String, Skipped> skipped = new LinkedHashMap<>();
  private long found;
  private long passedOver;

  private LogReader(Lines lines, ObjLongConsumer<String> statements) {
    this.lines = lines;
    this.statements = statements;
  }

  /**
   * Reads a text to its end, and holds one entry of it at a time.
   *
   * @param notices hears of what may have been a statement, and is skipped
   * @throws BadFileError that starts with the name, if the text is ambiguous or holds no statement
   */
  public static void read(
      String name, Reader text, Consumer<String> statements, Consumer<String> notices)
      throws IOException {
    readWithCalls(name, text, (sql, calls) -> statements.accept(sql), notices);
  }

  /** Does so with the calls that each entry stands for, which is 1 unless an export has them. */
  public static void readWithCalls(
      String name, Reader text, ObjLongConsumer<String> statements, Consumer<String> notices)
      throws IOException {
    try {
      new LogReader(Lines.of(text, Entries.LONGEST_LINE), statements).readAll(name, notices);
    } catch (MalformedLine e) {
      throw new BadFileError(name + ", " + e.getMessage(), e);
    }
  }

  private void readAll(String name, Consumer<String> notices) throws IOException {
    Format format = Formats.detect(lines);
    long title = format instanceof PsqlScript ? lines.number() : 0;
    format.read(lines, new Splitter());
    if (found > 0 && title > 0) {
      notices.accept(
          name + ": the SQL starts after line " + title + ", and what is above counts as a title.");
    }
    skipped.forEach((reason, those) -> notices.accept(name + ": " + notice(reason, those)));
    if (found == 0) {
      throw new BadFileError(name + " holds no statement: " + format.advice());
    }
    if (passedOver > 0) {
      notices.accept(
          String.format(
              Locale.ROOT,
              "%s: read %,d statement%s, and passed over %,d other %s.",
              name,
              found,
              found == 1 ? "" : "s",
              passedOver,
              passedOver == 1
                  ? "entry, which reports no statement that ran"
                  : "entries, which report no statement that ran"));
    }
  }

  private static String notice(String reason, Skipped those) {
    return "skipped "
        + those.count
        + " of its statements "
        + reason
        + (those.count == 1 ? " (line " : " (lines ")
        + String.join(", ", those.firstLines)
        + (those.count > LINES_NAMED ? " and more)." : ").");
  }

  private final class Splitter implements StatementSink {

    @Override
    public void skip(long line, String reason) {
      Skipped those = skipped.computeIfAbsent(reason, first -> new Skipped());
      if (those.count++ < LINES_NAMED) {
        those.firstLines.add(Long.toString(line));
      }
    }

    @Override
    public void passOver() {
      passedOver++;
    }

    @Override
    public void accept(String entry) {
      accept(entry, 1);
    }

    @Override
    public void accept(String entry, long calls) {
      if (entry.length() > Entries.MAX_LENGTH) {
        skip(lines.number(), Entries.TOO_LONG);
        return;
      }
      // pg_stat_statements hides other roles' statements behind this.
      if (Spaces.plain(entry).strip().equals("<insufficient privilege>")) {
        skip(lines.number(), "because their text is hidden: " + QueryCsv.ADVICE);
        return;
      }
      String mask = SqlMask.of(entry);
      String text = Spaces.plainOutsideQuotes(entry, mask);
      for (int from = 0; from < text.length(); ) {
        int end = mask.indexOf(';', from);
        end = end < 0 ? text.length() : end;
        if (!mask.substring(from, end).isBlank()) {
          found++;
          statements.accept(text.substring(from, end).replace('\0', ' ').strip(), calls);
        }
        from = end + 1;
      }
    }
  }
}
