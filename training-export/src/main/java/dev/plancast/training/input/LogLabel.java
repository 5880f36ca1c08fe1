package dev.plancast.training.input;

import dev.plancast.internal.sql.Spaces;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The word, such as {@code LOG} or {@code DETAIL}, between the prefix and the text of a line in
 * PostgreSQL's plain log. Immutable.
 *
 * @param colon the place of the colon after it
 * @param text where the text starts
 */
public record LogLabel(String word, int colon, int text) {
  /** The server puts two spaces after the colon, of which a web console may have left one. */
  private static final Pattern SINGLE_SPACED =
      Pattern.compile(
          "\\b(LOG|DETAIL|HINT|QUERY|CONTEXT|STATEMENT|LOCATION|DEBUG|INFO|NOTICE|WARNING|ERROR"
              + "|FATAL|PANIC): ");

  private static final int LONGEST_PREFIX = 600;

  public static Optional<LogLabel> in(String line) {
    String head = Spaces.plain(line.substring(0, Math.min(line.length(), LONGEST_PREFIX)));
    for (int colon = head.indexOf(":  "); colon >= 0; colon = head.indexOf(":  ", colon + 1)) {
      int start = colon;
      while (start > 0 && Character.isUpperCase(head.charAt(start - 1))) {
        start--;
      }
      if (start < colon) {
        return Optional.of(new LogLabel(head.substring(start, colon), colon, colon + 3));
      }
    }
    Matcher single = SINGLE_SPACED.matcher(head);
    return single.find()
        ? Optional.of(new LogLabel(single.group(1), single.end(1), single.end()))
        : Optional.empty();
  }

  /** Tells whether the line adds to the entry before it, and doesn't start one. */
  public boolean addsToEntry() {
    return Stream.of("DETAIL", "HINT", "QUERY", "CONTEXT", "STATEMENT", "LOCATION", "BACKTRACE")
        .anyMatch(this::is);
  }

  /** A prefix may end in a capital letter, with nothing between it and the label. */
  public boolean is(String name) {
    return word.endsWith(name);
  }
}
