package dev.plancast.training.logfile;

import dev.plancast.training.UserError;
import dev.plancast.training.input.Lines;
import dev.plancast.training.input.Spaces;
import dev.plancast.training.sql.SqlMask;
import java.io.IOException;
import java.io.Reader;
import java.util.function.Consumer;

/** Streams the statements out of a text in any of the formats that this package knows. */
public final class LogReader {

  private final Consumer<String> statements;
  private boolean found;
  private long hidden;
  private long tooLong;

  private LogReader(Consumer<String> statements) {
    this.statements = statements;
  }

  /**
   * Reads a text to its end, and holds one entry of it at a time.
   *
   * @param notices hears of what may have been a statement, and is skipped
   * @throws UserError that starts with the name, if the text is ambiguous or holds no statement
   */
  public static void read(
      String name, Reader text, Consumer<String> statements, Consumer<String> notices)
      throws IOException {
    LogReader reader = new LogReader(statements);
    Lines lines = new Lines(text, Entries.LONGEST_LINE);
    Format format = Formats.detect(lines);
    long title = format instanceof Script ? lines.number() : 0;
    try {
      format.read(lines, reader.new Splitter());
    } catch (Malformed e) {
      throw new UserError(name + ", " + e.getMessage(), e);
    }
    if (!reader.found) {
      throw new UserError(name + " holds no statement: " + format.advice());
    }
    reader.tellOfSkipped(title, notice -> notices.accept(name + ": " + notice));
  }

  private void tellOfSkipped(long title, Consumer<String> notices) {
    if (title > 0) {
      notices.accept(
          "the SQL starts after line " + title + ", and what is above counts as a title.");
    }
    if (hidden > 0) {
      notices.accept(
          "the text of " + hidden + " of its statements is hidden: " + QueryCsv.ADVICE + ".");
    }
    if (tooLong > 0) {
      notices.accept(
          "skipped " + tooLong + " of its statements for having over 8 million characters.");
    }
  }

  private final class Splitter implements Texts {

    @Override
    public void skipTooLong() {
      tooLong++;
    }

    @Override
    public void accept(String entry) {
      if (entry.length() > Entries.MAX_LENGTH) {
        skipTooLong();
        return;
      }
      // pg_stat_statements hides other roles' statements behind this.
      if (Spaces.plain(entry).strip().equals("<insufficient privilege>")) {
        hidden++;
        return;
      }
      String mask = SqlMask.of(entry);
      String text = Spaces.plainOutsideQuotes(entry, mask);
      for (int from = 0; from < text.length(); ) {
        int end = mask.indexOf(';', from);
        end = end < 0 ? text.length() : end;
        if (!mask.substring(from, end).isBlank()) {
          found = true;
          statements.accept(text.substring(from, end).replace('\0', ' ').strip());
        }
        from = end + 1;
      }
    }
  }
}
