package dev.plancast.training.logfile;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.sql.Spaces;
import dev.plancast.training.input.Lines;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What Hibernate shows or logs, among an application's other output. A statement waits for the
 * values that its own thread logs after it. For one thread.
 */
final class HibernateLog implements Format {

  private static final Pattern SHOWN =
      Pattern.compile("(?:^|\\s)(?:Hibernate:|\\[Hibernate])(?: |$)");
  private static final Pattern LOGGED =
      Pattern.compile(
          "\\b(?:org|o)\\.h(?:ib(?:ernate)?)?\\.SQL\\b(?::\\d+)?]?(?: +\\([\\w -]+\\))?(?: *[-:](?= |$))?");
  private static final Pattern BOUND =
      Pattern.compile(
          "binding parameter [\\[(](\\d{1,5})(?:] as \\[|:)(\\w+)[\\])] <?- \\[(.*)]\\s*$");

  /** A name in brackets, as layouts print a thread's, but not a level, a time or a logger. */
  private static final Pattern THREAD =
      Pattern.compile("[\\[(] *(?!DEBUG|TRACE|o(?:rg)?\\.h|\\d{2}[-:\\d])[^\\[\\]()]+[\\])]");

  private static final Pattern NUMBER_TYPE =
      Pattern.compile("(TINY|SMALL|BIG)INT|INTEGER|NUMERIC|DECIMAL|REAL|FLOAT|DOUBLE|BOOLEAN|BIT");
  private static final Pattern PLAIN = Pattern.compile("-?\\d+(\\.\\d+)?(E-?\\d+)?|true|false");
  private static final Pattern UNPRINTED_TYPE = Pattern.compile(".*(BINARY|LOB|ARRAY|STRUCT).*");

  private static final int MAX_WAITING = 256;

  private record Waiting(String sql, Map<Integer, String> literals) {

    String bound() {
      return Binding.bind(sql, Binding.POSITIONAL, literals);
    }
  }

  private final Map<String, Waiting> byThread = new LinkedHashMap<>();

  static Optional<Format> detect(String line, String next) {
    return SHOWN.matcher(line).find() || LOGGED.matcher(line).find()
        ? Optional.of(new HibernateLog())
        : Optional.empty();
  }

  @Override
  public String advice() {
    return "set the logger org.hibernate.SQL to DEBUG";
  }

  @Override
  public void read(Lines lines, StatementSink sink) throws IOException {
    boolean logs = false;
    for (String line = lines.next(); line != null; line = lines.next()) {
      String plain = Spaces.plain(line);
      Matcher bound = BOUND.matcher(plain);
      Matcher logged = LOGGED.matcher(plain);
      Matcher shown = SHOWN.matcher(plain);
      if (bound.find()) {
        String value = line.substring(bound.start(3), bound.end(3));
        bind(thread(plain.substring(0, bound.start())), bound, value, sink);
      } else if (logged.find()) {
        logs = true;
        String thread = thread(plain.substring(0, logged.end()));
        start(thread, statement(line.substring(logged.end()), lines), sink);
      } else if (!logs && shown.find()) {
        // With the logger on too, each statement is shown again.
        start("", statement(line.substring(shown.end()), lines), sink);
      } else if (!plain.isBlank() && !Formats.continuesSql(plain)) {
        sink.passOver();
      }
    }
    byThread.values().forEach(waiting -> sink.accept(waiting.bound()));
  }

  private void start(String thread, String sql, StatementSink sink) {
    boolean full = byThread.size() >= MAX_WAITING && !byThread.containsKey(thread);
    Waiting done = byThread.remove(full ? byThread.keySet().iterator().next() : thread);
    if (done != null) {
      sink.accept(done.bound());
    }
    byThread.put(thread, new Waiting(sql, new HashMap<>()));
  }

  private void bind(String thread, MatchResult bound, String value, StatementSink sink) {
    Waiting waiting = byThread.getOrDefault(thread, byThread.get(""));
    if (waiting == null || UNPRINTED_TYPE.matcher(bound.group(2)).matches()) {
      return;
    }
    Integer place = Integer.valueOf(bound.group(1));
    // A batch logs its statement once, and then each row's values.
    if (waiting.literals().containsKey(place)) {
      sink.accept(waiting.bound());
      waiting.literals().clear();
    }
    waiting.literals().put(place, literal(bound.group(2), value));
  }

  private static String literal(String type, String value) {
    if (value.equals("null")) {
      return "NULL";
    }
    boolean plain = NUMBER_TYPE.matcher(type).matches() && PLAIN.matcher(value).matches();
    return plain ? value : Quotes.literal(value);
  }

  private static String thread(String prefix) {
    return THREAD.matcher(prefix).results().map(MatchResult::group).collect(Collectors.joining());
  }

  private static String statement(String first, Lines lines) throws IOException {
    StringBuilder sql = new StringBuilder(first);
    for (String line = lines.peek(); continues(Spaces.plain(line)); line = lines.peek()) {
      Entries.append(sql, line);
      lines.next();
    }
    return sql.toString();
  }

  private static boolean continues(String line) {
    return Formats.continuesSql(line) && detect(line, "").isEmpty() && !BOUND.matcher(line).find();
  }
}
