package dev.plancast.internal.observe.monitor;

import java.util.regex.Pattern;

/** The text under which a statement is counted and shown. */
final class StatementText {
  private static final int MAX_LENGTH = 4_000;

  private static final String VALUE = "-?\\?(?:::\\w++)?+";
  private static final Pattern VALUE_LIST =
      Pattern.compile(
          "(?i)(\\bin ?\\(|\\barray ?\\[) ?" + VALUE + "(?: ?, ?" + VALUE + ")*+ ?(?=[)\\]])");

  private static final String ROW = "\\((?:[^()]++|\\([^()]*+\\))*+\\)";
  private static final Pattern ROW_LIST =
      Pattern.compile("(?i)(\\bvalues ?" + ROW + ")(?: ?, ?" + ROW + ")++");

  private static final Pattern PLAIN_COLUMNS =
      Pattern.compile("(?i)^(select (?:distinct )?)[\\w.,\" ]{30,}? (from )");

  private StatementText() {}

  /** Gives lists of any length one text, and takes the middle out of a very long statement. */
  static String of(String maskedSql) {
    String text = VALUE_LIST.matcher(maskedSql).replaceAll("$1...");
    text = ROW_LIST.matcher(text).replaceAll("$1, ...");
    if (text.length() <= MAX_LENGTH) {
      return text;
    }
    // The hash keeps apart two statements that differ only in the middle.
    return head(text, MAX_LENGTH / 2)
        + " /* cut, hash "
        + Integer.toHexString(text.hashCode())
        + " */ "
        + text.substring(boundary(text, text.length() - MAX_LENGTH / 2));
  }

  /** Leaves out an ORM's long list of columns, so that the tables and conditions fit on a line. */
  static String withoutColumns(String sql) {
    return PLAIN_COLUMNS.matcher(sql).replaceFirst("$1... $2");
  }

  /** Returns the start of a longer text. */
  static String head(String text, int length) {
    return text.substring(0, boundary(text, length));
  }

  /** Half of a surrogate pair can't be written as UTF-8. */
  private static int boundary(String text, int index) {
    return Character.isLowSurrogate(text.charAt(index)) ? index - 1 : index;
  }
}
