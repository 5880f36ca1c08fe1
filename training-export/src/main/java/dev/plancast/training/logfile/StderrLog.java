package dev.plancast.training.logfile;

import dev.plancast.internal.sql.Spaces;
import dev.plancast.training.input.Lines;
import dev.plancast.training.input.LogLabel;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** PostgreSQL's plain log, under any {@code log_line_prefix}. */
final class StderrLog implements Format {
  private static final Pattern ENTRY =
      Pattern.compile(
          "[^']{0,500}?LOG: (?: |(?:\\w{5}: )?(?:duration: |statement: |execute |AUDIT: ))");
  private static final Pattern CLAUSE =
      Pattern.compile(
          "(?i)\\b(from|join|on|where|and|or|(group|order) +by|having|limit|union|set|values)\\b");
  private static final String INCOMPLETE =
      "because some of their lines are missing or can't be told from other output";

  /** A message waits for the next line, which may hold its values. */
  private record Message(String severity, String text, long line) {}

  static Optional<Format> detect(String line, String next) {
    return ENTRY.matcher(line).lookingAt() ? Optional.of(new StderrLog()) : Optional.empty();
  }

  @Override
  public String advice() {
    return ServerMessage.ADVICE;
  }

  @Override
  public void read(Lines file, StatementSink sink) throws IOException {
    Lines lines = file.asServerLog(line -> sink.skip(line, INCOMPLETE));
    ServerMessage messages = new ServerMessage();
    Message waiting = null;
    for (String line = lines.next(); line != null; line = lines.next()) {
      LogLabel label = labelOf(line).orElse(null);
      if (label != null) {
        long number = lines.number();
        Optional<String> text = entry(line, label, lines);
        if (waiting != null) {
          messages.read(
              waiting.severity,
              waiting.text,
              label.is("DETAIL") ? text.orElse("") : "",
              waiting.line,
              sink);
        }
        boolean incomplete =
            text.isEmpty() && ServerMessage.reportsStatement(line.substring(label.text()));
        if (incomplete) {
          sink.skip(number, INCOMPLETE);
        }
        waiting =
            incomplete || label.addsToEntry()
                ? null
                : new Message(label.word(), text.orElse(""), number);
      }
    }
    if (waiting != null) {
      messages.read(waiting.severity, waiting.text, "", waiting.line, sink);
    }
  }

  private static Optional<LogLabel> labelOf(String line) {
    return line.startsWith("\t") ? Optional.empty() : LogLabel.in(line);
  }

  /**
   * Reads up to the next label. The server starts each further line of an entry with a tab, which
   * an editor may have made spaces or removed. Any other line is another program's output.
   *
   * @return nothing if such a line may be a part of the entry, behind a margin of unknown form
   */
  private static Optional<String> entry(String first, LogLabel label, Lines lines)
      throws IOException {
    StringBuilder text = new StringBuilder(first.substring(label.text()));
    int indentedLength = -1;
    boolean lostIndents = false;
    boolean doubtful = false;
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (labelOf(line).isPresent()) {
        lines.giveBack(List.of(line));
        break;
      }
      String plain = Spaces.plain(line);
      if (!plain.isEmpty() && !Character.isWhitespace(plain.charAt(0))) {
        indentedLength = indentedLength < 0 ? text.length() : indentedLength;
        lostIndents |= Formats.continuesSql(plain);
        doubtful |= startAlike(first, plain) && CLAUSE.matcher(plain).find();
      }
      Entries.append(text, line.startsWith("\t") ? line.substring(1) : line);
    }
    if (indentedLength < 0 || (lostIndents && !doubtful)) {
      return Optional.of(text.toString());
    }
    String indented = text.substring(0, indentedLength);
    return doubtful && !indented.stripTrailing().endsWith(";")
        ? Optional.empty()
        : Optional.of(indented);
  }

  /** Tells whether two lines seem to have one source: their first words differ only in digits. */
  private static boolean startAlike(String one, String other) {
    return firstWord(one).equals(firstWord(other));
  }

  private static String firstWord(String line) {
    return line.split("\\s", 2)[0].replaceAll("\\d+", "0");
  }
}
