package dev.plancast.training.logfile;

import dev.plancast.training.input.Lines;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** PostgreSQL's csvlog. Its last record may be cut short, as in a log that is being written. */
record CsvLog(char separator) implements Format {

  /** A severity and an SQLSTATE, whose zeros a spreadsheet may have dropped. */
  private static final Pattern ENTRY =
      Pattern.compile(
          "([,;\t|])[ \"]*(?:LOG|ERROR|FATAL|WARNING)[ \"]*\\1[ \"]*\\d[0-9A-Z]{0,4}[ \"]*\\1");

  private static final int SEVERITY = 11;
  private static final int MESSAGE = 13;
  private static final int DETAIL = 14;

  static Optional<Format> detect(String line, String next) {
    Matcher entry = ENTRY.matcher(line);
    return entry.find() && !line.substring(0, entry.start()).contains("'")
        ? Optional.of(new CsvLog(entry.group(1).charAt(0)))
        : Optional.empty();
  }

  @Override
  public String advice() {
    return ServerMessage.ADVICE;
  }

  @Override
  public void read(Lines lines, StatementSink sink) throws IOException {
    ServerMessage messages = new ServerMessage();
    for (String line = lines.next(); line != null; line = lines.next()) {
      CsvRecord entry = CsvRecord.read(line, lines, separator);
      if (entry.isTooLong()) {
        sink.skip(entry.line(), Entries.TOO_LONG);
      } else if (!entry.whole() && entry.fields().size() <= DETAIL) {
        sink.skip(entry.line(), Entries.CUT_SHORT);
      } else if (entry.hasTextFrom(0)) {
        messages.read(
            entry.field(SEVERITY), entry.field(MESSAGE), entry.field(DETAIL), entry.line(), sink);
      }
    }
  }
}
