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

  private LogReader(Consumer<String> statements) {
    this.statements = statements;
  }

  /**
   * Reads a text to its end, and holds one entry of it at a time.
   *
   * @throws UserError that starts with the name, if the text is ambiguous or holds no statement
   */
  public static void read(String name, Reader text, Consumer<String> statements)
      throws IOException {
    LogReader reader = new LogReader(statements);
    Lines lines = new Lines(text, Entries.LONGEST_LINE);
    Format format = Formats.detect(lines);
    try {
      format.read(lines, reader::split);
    } catch (Malformed e) {
      throw new UserError(name + ", " + e.getMessage(), e);
    }
    if (!reader.found) {
      throw new UserError(name + " holds no statement: " + format.advice());
    }
  }

  private void split(String entry) {
    // pg_stat_statements hides other roles' statements behind this.
    if (entry.length() > Entries.MAX_LENGTH
        || Spaces.plain(entry).strip().equals("<insufficient privilege>")) {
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
