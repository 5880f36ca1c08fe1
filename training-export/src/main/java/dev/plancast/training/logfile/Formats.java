package dev.plancast.training.logfile;

import dev.plancast.internal.sql.Spaces;
import dev.plancast.internal.sql.SqlMask;
import dev.plancast.training.input.Lines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells a file's format from the first line that only one format could have. */
final class Formats {

  /** The first to recognize a line decides. What none recognizes is a script. */
  private static final List<Format.Detector> KNOWN =
      List.of(
          JsonRecords::detect,
          AuditLog::detect,
          CsvLog::detect,
          StderrLog::detect,
          P6SpyLog::detect,
          HibernateLog::detect,
          PsqlTable::detect,
          QueryCsv::detect);

  private static final Pattern SQL =
      Pattern.compile(
          "(?i)/\\*|\\\\[a-z]|\\(*\\s*(select|with|insert|update|delete|merge|values|table|explain"
              + "|create|alter|drop|copy|set|begin|start|call|do|prepare|analyze)(\\s|\\(|;|\\*|$)");

  private static final Pattern CONTINUES =
      Pattern.compile(
          "(?i)\\s|[(),]|(select|from|where|and|or|on|(left|right|inner|full|cross)\\s+\\w+|join"
              + "|(group|order)\\s+by|having|limit|offset|union|set|values|returning)(\\s|$)");

  /** A log that was cut within an entry starts with indented SQL, as a script may. */
  private static final int LINES_AFTER_INDENTED_SQL = 200;

  private static final int MAX_TITLE_CHARACTERS = 1_000_000;

  private Formats() {}

  /** Returns the format, and leaves the lines where it starts: past any title or other output. */
  static Format detect(Lines lines) throws IOException {
    List<String> passed = new ArrayList<>();
    long characters = 0;
    int firstSql = -1;
    for (String line = lines.next(); line != null; line = lines.next()) {
      String plain = Spaces.plain(line);
      boolean sql = startsSql(plain);
      Optional<Format> format =
          sql || isComment(plain) ? Optional.empty() : of(plain, Spaces.plain(lines.peek()));
      if (format.isPresent()) {
        lines.giveBack(List.of(line));
        return format.get();
      }
      if (firstSql < 0 && characters > MAX_TITLE_CHARACTERS) {
        passed.clear();
        characters = 0;
      }
      firstSql = firstSql < 0 && sql ? passed.size() : firstSql;
      passed.add(line);
      characters += line.length() + 1;
      if ((sql && !Character.isWhitespace(plain.charAt(0)))
          || (firstSql >= 0 && passed.size() - firstSql > LINES_AFTER_INDENTED_SQL)
          || (firstSql >= 0 && characters > Entries.MAX_LENGTH)) {
        break;
      }
    }
    lines.giveBack(passed.subList(titleLines(passed, firstSql), passed.size()));
    return new PsqlScript();
  }

  static boolean startsSql(String line) {
    return SQL.matcher(line.stripLeading()).lookingAt();
  }

  /** Tells whether a line starts as a later line of a statement does. */
  static boolean continuesSql(String line) {
    return CONTINUES.matcher(line).lookingAt();
  }

  private static Optional<Format> of(String line, String next) {
    return KNOWN.stream().flatMap(detector -> detector.detect(line, next).stream()).findFirst();
  }

  /** What comes before the first SQL is a title, unless a semicolon shows it to be a statement. */
  private static int titleLines(List<String> lines, int firstSql) {
    int title = 0;
    for (int i = 0; i < (firstSql < 0 ? lines.size() : firstSql); i++) {
      String line = Spaces.plain(lines.get(i));
      if (!isComment(line) && !line.isBlank()) {
        if (line.stripTrailing().endsWith(";") || SqlMask.of(line).stripTrailing().endsWith(";")) {
          return 0;
        }
        title = i + 1;
      }
    }
    return title;
  }

  private static boolean isComment(String line) {
    return line.stripLeading().startsWith("--");
  }
}
