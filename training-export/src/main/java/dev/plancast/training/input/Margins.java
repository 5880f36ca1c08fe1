package dev.plancast.training.input;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Removes what Docker, Kubernetes or journald put before the further lines of a log entry. That is
 * the start of the entry's first line, but for its numbers.
 */
final class Margins implements LineSource {
  private final LineSource lines;
  private String prefix = "";

  Margins(LineSource lines) {
    this.lines = lines;
  }

  @Override
  public @Nullable String next() throws IOException {
    String line = lines.next();
    if (line == null || line.isEmpty() || line.charAt(0) == '\t') {
      return line;
    }
    Optional<LogLabel> label = LogLabel.in(line);
    int margin = sharedStart(line);
    // A log_line_prefix may hold a tab of its own.
    if (margin > 0 && (label.isEmpty() || prefix.indexOf('\t') < 0)) {
      if (line.startsWith("\t", margin)) {
        return line.substring(margin);
      } else if (line.startsWith(SyslogParts.TAB, margin)) {
        return "\t" + line.substring(margin + SyslogParts.TAB.length());
      } else if (label.isEmpty() && line.startsWith("  ", margin - 1)) {
        return "\t" + line.substring(margin);
      }
    }
    label.ifPresent(found -> prefix = line.substring(0, found.colon()));
    return line;
  }

  @Override
  public long number() {
    return lines.number();
  }

  private int sharedStart(String line) {
    int at = 0;
    int inPrefix = 0;
    while (at < line.length() && inPrefix < prefix.length()) {
      if (Character.isDigit(line.charAt(at)) && Character.isDigit(prefix.charAt(inPrefix))) {
        at = endOfNumber(line, at);
        inPrefix = endOfNumber(prefix, inPrefix);
      } else if (line.charAt(at) == prefix.charAt(inPrefix++)) {
        at++;
      } else {
        break;
      }
    }
    return at;
  }

  private static int endOfNumber(String text, int start) {
    int end = start;
    while (end < text.length() && Character.isDigit(text.charAt(end))) {
      end++;
    }
    return end;
  }
}
