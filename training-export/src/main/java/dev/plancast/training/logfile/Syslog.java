package dev.plancast.training.logfile;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An entry that went to syslog, which gets a numbered part for each line and each 900 bytes.
 *
 * @param mark the process and the entry's number, as every part has them before its own number
 */
record Syslog(String mark) {

  private static final Pattern MARK = Pattern.compile("\\[\\d+]: \\[\\d+-");

  /** A part's number, and the tab that starts a line, which rsyslog writes in octal. */
  private static final Pattern PART = Pattern.compile("\\d+] (\t|#011)?");

  private static final Pattern LABELLED = Pattern.compile("[^']{0,500}?[A-Z]{3}:  ");

  static Optional<Syslog> of(String prefix) {
    Matcher mark = MARK.matcher(prefix);
    return mark.find() ? Optional.of(new Syslog(mark.group())) : Optional.empty();
  }

  /** Adds a line to the entry if it is a further part of the same message, and not its detail. */
  boolean continues(StringBuilder entry, String line) {
    int at = line.indexOf(mark);
    Matcher part = PART.matcher(line);
    if (at < 0 || !part.region(at + mark.length(), line.length()).lookingAt()) {
      return false;
    }
    String text = line.substring(part.end());
    if (part.group(1) != null) {
      Entries.append(entry, text);
    } else if (LABELLED.matcher(text).lookingAt()) {
      return false;
    } else if (entry.length() <= Entries.MAX_LENGTH) {
      entry.append(text);
    }
    return true;
  }
}
