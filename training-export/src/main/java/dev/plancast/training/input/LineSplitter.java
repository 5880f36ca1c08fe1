package dev.plancast.training.input;

import java.io.IOException;
import java.io.Reader;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Cuts a text into lines, whatever ends them, and removes a terminal's colours. */
final class LineSplitter implements LineSource {
  private static final Pattern COLOUR = Pattern.compile("\\e\\[[\\d;]*m");

  private final Reader reader;
  private final int longest;
  private final char[] buffer = new char[1 << 16];
  private int at;
  private int end;
  private boolean afterReturn;
  private long number;

  LineSplitter(Reader reader, int longest) {
    this.reader = reader;
    this.longest = longest;
  }

  @Override
  public @Nullable String next() throws IOException {
    StringBuilder line = new StringBuilder();
    while (at < end || fill()) {
      at += afterReturn && buffer[at] == '\n' ? 1 : 0;
      afterReturn = false;
      int start = at;
      while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
        at++;
      }
      line.append(buffer, start, Math.min(at - start, longest - line.length()));
      if (at < end) {
        afterReturn = buffer[at++] == '\r';
        return finished(line.toString());
      }
    }
    return line.isEmpty() ? null : finished(line.toString());
  }

  @Override
  public long number() {
    return number;
  }

  private boolean fill() throws IOException {
    at = 0;
    end = Math.max(0, reader.read(buffer));
    return end > 0;
  }

  private String finished(String line) {
    number++;
    // Files that were joined end to end have a byte order mark in the middle.
    String text = line.startsWith("\uFEFF") ? line.substring(1) : line;
    return text.indexOf('\033') < 0 ? text : COLOUR.matcher(text).replaceAll("");
  }
}
