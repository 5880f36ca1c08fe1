package dev.plancast.training.logfile;

import dev.plancast.internal.sql.Spaces;
import dev.plancast.internal.sql.SqlMask;
import dev.plancast.training.input.Lines;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** P6Spy's single-line and multi-line formats, bare or behind a logger's prefix. */
final class P6SpyLog implements Format {

  private static final Pattern SINGLE =
      Pattern.compile("\\d\\|\\d+\\|(\\w+)\\|connection \\d+\\|(?:url [^|]*\\|)?");
  private static final Pattern MULTI =
      Pattern.compile(" \\| took \\d+ms \\| (\\w+) \\| connection \\d+");

  static Optional<Format> detect(String line, String next) {
    return SINGLE.matcher(line).find() || MULTI.matcher(line).find()
        ? Optional.of(new P6SpyLog())
        : Optional.empty();
  }

  @Override
  public String advice() {
    return "have P6Spy log the category statement";
  }

  @Override
  public void read(Lines lines, StatementSink sink) throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      String plain = Spaces.plain(line);
      Matcher single = SINGLE.matcher(plain);
      Matcher multi = MULTI.matcher(plain);
      if (single.find() && executes(single)) {
        sink.accept(withValues(line.substring(single.end()), '|'));
      } else if (multi.find() && executes(multi)) {
        sink.accept(withValues(upToSemicolon(lines), '\n'));
      } else if (!plain.isBlank()) {
        sink.passOver();
      }
    }
  }

  private static boolean executes(Matcher entry) {
    return entry.group(1).equals("statement") || entry.group(1).equals("batch");
  }

  private static String upToSemicolon(Lines lines) throws IOException {
    StringBuilder text = new StringBuilder();
    SqlMask mask = new SqlMask();
    while (!MULTI.matcher(Spaces.plain(lines.peek())).find()) {
      String line = lines.next();
      if (line == null) {
        break;
      }
      Entries.append(text, line);
      if (mask.next(line).stripTrailing().endsWith(";")) {
        break;
      }
    }
    return text.toString().strip();
  }

  /**
   * Takes the second of a statement's two copies, which has the values. Only a quoted value can add
   * a separator to it, so of those outside quotes the middle one parts them.
   */
  private static String withValues(String both, char separator) {
    if (both.startsWith("|")) {
      return both.substring(1);
    }
    String mask = SqlMask.of(both);
    int[] places =
        IntStream.range(0, mask.length()).filter(i -> mask.charAt(i) == separator).toArray();
    if (places.length % 2 == 0) {
      return both;
    }
    int middle = places[places.length / 2];
    int placeholder = mask.indexOf('?');
    int shared = placeholder >= 0 && placeholder < middle ? placeholder : middle;
    String plain = Spaces.plain(both);
    if (plain.regionMatches(0, plain, middle + 1, shared)) {
      return both.substring(middle + 1);
    }
    return middle == both.length() - 1 ? both.substring(0, middle) : both;
  }
}
