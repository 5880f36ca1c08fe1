package dev.plancast.training.logfile;

import dev.plancast.training.input.Lines;
import dev.plancast.training.input.Spaces;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** PostgreSQL's plain log, under any {@code log_line_prefix}. */
final class StderrLog implements Format {

  private static final Pattern ENTRY = Pattern.compile("[^']{0,500}?LOG:  ");

  /** The server puts two spaces after an entry's label. */
  private static final String AFTER_LABEL = ":  ";

  static Optional<Format> detect(String line) {
    return ENTRY.matcher(line).lookingAt() ? Optional.of(new StderrLog()) : Optional.empty();
  }

  @Override
  public String advice() {
    return ServerMessage.ADVICE;
  }

  @Override
  public void read(Lines lines, Texts texts) throws IOException {
    String message = "";
    for (String line = lines.next(); line != null; line = lines.next()) {
      String plain = Spaces.plain(line);
      if (!plain.isBlank()) {
        int label = plain.indexOf(AFTER_LABEL);
        String text = label < 0 ? "" : entry(line, label + AFTER_LABEL.length(), lines);
        ServerMessage.read(message, has(line, "DETAIL", label) ? text : "", texts);
        message = has(line, "LOG", label) ? text : "";
      }
    }
    ServerMessage.read(message, "", texts);
  }

  private static boolean has(String line, String label, int end) {
    return line.startsWith(label, end - label.length());
  }

  /** The server starts each further line with a tab, which an editor may have made spaces. */
  private static String entry(String first, int start, Lines lines) throws IOException {
    StringBuilder text = new StringBuilder(first.substring(start));
    Optional<Syslog> syslog = Syslog.of(first.substring(0, start));
    for (String line = lines.next(); line != null; line = lines.next()) {
      String plain = Spaces.plain(line);
      int tab = line.indexOf('\t');
      if (tab >= 0 && tab < start && isMargin(line, tab, first)) {
        Entries.append(text, line.substring(tab + 1));
      } else if (line.isEmpty() || (plain.startsWith(" ") && !plain.contains(AFTER_LABEL))) {
        Entries.append(text, line);
      } else if (syslog.isEmpty() || !syslog.get().continues(text, line)) {
        lines.giveBack(List.of(line));
        break;
      }
    }
    return text.toString();
  }

  /**
   * Tells whether what comes before a tab is what Docker or Kubernetes put before every line: the
   * start of the entry's first line, at most with a later time.
   */
  private static boolean isMargin(String line, int tab, String first) {
    for (int i = 0; i < tab; i++) {
      char c = line.charAt(i);
      if (c != first.charAt(i) && !(Character.isDigit(c) && Character.isDigit(first.charAt(i)))) {
        return false;
      }
    }
    // A log_line_prefix may hold a tab of its own.
    return tab == 0 || first.charAt(tab) != '\t';
  }
}
