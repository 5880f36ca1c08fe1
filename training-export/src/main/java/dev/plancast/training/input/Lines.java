package dev.plancast.training.input;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A text's lines, which a reader may look ahead in. For one thread. */
public final class Lines implements LineSource {
  private final LineSource source;
  private final Deque<String> returned = new ArrayDeque<>();

  private Lines(LineSource source) {
    this.source = source;
  }

  /**
   * Reads a text, and cuts each line off after this many characters. Where a log service has put
   * each line of a server's log into a JSON record, these are the lines inside.
   */
  public static Lines of(Reader text, int longest) throws IOException {
    Lines lines = new Lines(new LineSplitter(text, longest));
    return JsonEnvelopes.detect(lines, longest).map(Lines::new).orElse(lines);
  }

  /** Reads a text that is in memory, as it is. */
  public static Lines ofText(String text) {
    return new Lines(new LineSplitter(new StringReader(text), Integer.MAX_VALUE));
  }

  /**
   * Returns the rest with a server's log entries as the server wrote them: each whole, and with a
   * tab at the start of its further lines. Other lines pass unchanged.
   *
   * @param incomplete hears the line of each entry that is left out because it lacks a part
   */
  public Lines asServerLog(LongConsumer incomplete) {
    return new Lines(new Margins(new SyslogParts(this, incomplete)));
  }

  @Override
  public @Nullable String next() throws IOException {
    return returned.isEmpty() ? source.next() : returned.pop();
  }

  /** Returns the next line without taking it, or an empty one at the end. */
  public String peek() throws IOException {
    String line = next();
    if (line == null) {
      return "";
    }
    returned.push(line);
    return line;
  }

  /** Makes the latest lines come again. */
  public void giveBack(List<String> lines) {
    for (int i = lines.size() - 1; i >= 0; i--) {
      returned.push(lines.get(i));
    }
  }

  @Override
  public long number() {
    return source.number() - returned.size();
  }
}
