package dev.plancast.training.input;

import dev.plancast.internal.sql.Spaces;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Joins the parts of log entries that went to syslog or a log drain. The server sends a part for
 * each line and each 900 bytes, marked as in {@code [57-2]}. Those of several processes may be
 * mixed, and a drain may change their order.
 */
final class SyslogParts implements LineSource {
  /** rsyslog writes control characters in octal. */
  static final String TAB = "#011";

  private static final String LINE_FEED = "#012";

  private static final Pattern MARK = Pattern.compile("(?:^| )\\[(\\d{1,18})-(\\d{1,6})](?: |$)");
  private static final Pattern PROCESS = Pattern.compile(".*[\\[.](\\d+)]");
  private static final Pattern INDENT = Pattern.compile(" *\t| {2,}");
  private static final int LONGEST_HEADER = 300;

  /** 900 bytes hold at least this many characters. */
  private static final int FULL_PART = 225;

  /** An entry waits for its other parts until this many entries or characters have followed. */
  private static final int MOST_ENTRIES = 1_000;

  private static final int MOST_CHARACTERS = 20_000_000;

  /** Stands for the part number of a DETAIL line that is numbered as an entry of its own. */
  private static final int DETAIL = Integer.MAX_VALUE;

  /**
   * The first part is 1, unless the mark is the process and line of a prefix with {@code [%p-%l]}.
   */
  private record Entry(
      String key, long line, int firstPart, NavigableMap<Integer, StringBuilder> parts) {}

  private final LineSource lines;
  private final LongConsumer incomplete;
  private final Deque<Entry> waiting = new ArrayDeque<>();
  private final Map<String, Entry> byKey = new HashMap<>();
  private final Deque<String> ready = new ArrayDeque<>();
  private StringBuilder latestPart = new StringBuilder();
  private boolean sawMarkedEntry;
  private long characters;
  private long number;

  SyslogParts(LineSource lines, LongConsumer incomplete) {
    this.lines = lines;
    this.incomplete = incomplete;
  }

  @Override
  public @Nullable String next() throws IOException {
    while (ready.isEmpty()) {
      boolean full = waiting.size() > MOST_ENTRIES || characters > MOST_CHARACTERS;
      String line = full ? null : lines.next();
      if (line == null && waiting.isEmpty()) {
        return null;
      } else if (line == null) {
        release(waiting.remove());
      } else if (!addMarked(line)) {
        if (waiting.isEmpty()) {
          number = lines.number();
          return line;
        }
        addUnmarked(line);
      }
    }
    return ready.remove();
  }

  @Override
  public long number() {
    return number;
  }

  private boolean addMarked(String line) {
    String head = Spaces.plain(line.substring(0, Math.min(line.length(), LONGEST_HEADER)));
    Matcher mark = MARK.matcher(head);
    if (!mark.find() || !isHeader(head.substring(0, mark.start()))) {
      return false;
    }
    Optional<LogLabel> label = LogLabel.in(line.substring(mark.end()));
    sawMarkedEntry |= label.isPresent();
    if (!sawMarkedEntry) {
      return false;
    }
    long sequence = Long.parseLong(mark.group(1));
    int part = Integer.parseInt(mark.group(2));
    Matcher pid = PROCESS.matcher(head).region(0, mark.start());
    String process = (pid.lookingAt() ? pid.group(1) : "") + "/";
    String key = process + sequence;
    // A log_line_prefix with [%l-1], as Cloud SQL's has, counts every line.
    if (part == 1 && label.filter(it -> it.is("DETAIL")).isPresent()) {
      key = byKey.containsKey(key) ? key : process + (sequence - 1);
      part = DETAIL;
    }
    Entry entry = byKey.get(key);
    boolean starts =
        part > 1 && label.filter(it -> startsEntry(line.substring(mark.end()), it)).isPresent();
    if (entry == null || starts || entry.parts.containsKey(part)) {
      entry = start(key, starts ? part : 1);
      byKey.put(key, entry);
    }
    put(entry, part, part == entry.firstPart || part == DETAIL ? line : line.substring(mark.end()));
    return true;
  }

  /**
   * No later part that syslog numbers has a severity of its own, except within a statement's text.
   */
  private static boolean startsEntry(String text, LogLabel label) {
    return !label.addsToEntry()
        && !text.startsWith(TAB)
        && !text.startsWith("\t")
        && text.lastIndexOf('\'', label.colon()) < 0;
  }

  /** Tells a mark in a line's header from the same characters in a statement. */
  private static boolean isHeader(String text) {
    return text.indexOf('\t') < 0 && text.indexOf('\'') < 0 && LogLabel.in(text).isEmpty();
  }

  private void addUnmarked(String line) {
    if (line.startsWith("\t") && latestPart.length() < MOST_CHARACTERS) {
      latestPart.append('\n').append(line);
      characters += line.length() + 1;
    } else {
      put(start("", 1), 1, line);
    }
  }

  private Entry start(String key, int firstPart) {
    Entry entry = new Entry(key, lines.number(), firstPart, new TreeMap<>());
    waiting.add(entry);
    return entry;
  }

  private void put(Entry entry, int part, String text) {
    latestPart = new StringBuilder(text);
    entry.parts.put(part, latestPart);
    characters += text.length();
  }

  private void release(Entry entry) {
    byKey.remove(entry.key, entry);
    entry.parts.values().forEach(part -> characters -= part.length());
    latestPart = waiting.isEmpty() ? new StringBuilder() : latestPart;
    number = entry.line;
    NavigableMap<Integer, StringBuilder> numbered = entry.parts.headMap(DETAIL, false);
    if (numbered.isEmpty()) {
      return;
    }
    if (numbered.firstKey() != entry.firstPart
        || numbered.lastKey() != entry.firstPart + numbered.size() - 1) {
      incomplete.accept(entry.line);
      return;
    }
    StringBuilder text = new StringBuilder();
    int previous = 0;
    for (StringBuilder part : entry.parts.values()) {
      String plain = part.toString().replace(LINE_FEED + TAB, "\n\t").replace(TAB, "\t");
      text.append(text.isEmpty() ? plain : joined(plain, previous >= FULL_PART));
      previous = plain.length();
    }
    text.toString().lines().forEach(ready::add);
  }

  /** Returns a later part with the line break that came before it, if one did. */
  private static String joined(String part, boolean followsFullPart) {
    Matcher indent = INDENT.matcher(Spaces.plain(part));
    if (indent.lookingAt()) {
      return "\n\t" + (indent.group().endsWith("\t") ? part.substring(indent.end()) : part);
    } else if (LogLabel.in(part).filter(it -> part.lastIndexOf('\'', it.colon()) < 0).isPresent()) {
      return "\n" + part;
    }
    // The server cuts a long line before a space, or within a word that fills the part.
    return part.startsWith(" ") || followsFullPart ? part : "\n\t" + part;
  }
}
