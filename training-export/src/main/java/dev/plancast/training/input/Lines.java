package dev.plancast.training.input;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A text's lines, whatever ends them, without a terminal's colours. For one thread. */
public final class Lines {

  private static final Pattern COLOUR = Pattern.compile("\\e\\[[\\d;]*m");

  private final Reader reader;
  private final int longest;
  private final char[] buffer = new char[1 << 16];
  private final Deque<String> returned = new ArrayDeque<>();
  private int at;
  private int end;
  private boolean afterReturn;
  private long number;

  /** Reads a text, and cuts each line off after this many characters. */
  public Lines(Reader reader, int longest) {
    this.reader = reader;
    this.longest = longest;
  }

  /** Returns the next line, or null at the end. */
  public @Nullable String next() throws IOException {
    String line = returned.isEmpty() ? read() : returned.pop();
    number += line == null ? 0 : 1;
    return line;
  }

  /** Returns the next line without taking it, or an empty one at the end. */
  public String peek() throws IOException {
    String line = next();
    if (line == null) {
      return "";
    }
    giveBack(List.of(line));
    return line;
  }

  /** Makes the latest lines come again. */
  public void giveBack(List<String> lines) {
    for (int i = lines.size() - 1; i >= 0; i--) {
      returned.push(lines.get(i));
    }
    number -= lines.size();
  }

  /** Returns the number of the latest line, from 1. */
  public long number() {
    return number;
  }

  private @Nullable String read() throws IOException {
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
        return plain(line.toString());
      }
    }
    return line.isEmpty() ? null : plain(line.toString());
  }

  private boolean fill() throws IOException {
    at = 0;
    end = Math.max(0, reader.read(buffer));
    return end > 0;
  }

  /** Files that were joined end to end have a byte order mark in the middle. */
  private static String plain(String line) {
    String text = line.startsWith("\uFEFF") ? line.substring(1) : line;
    return text.indexOf('\033') < 0 ? text : COLOUR.matcher(text).replaceAll("");
  }
}
