package dev.plancast.training.planfile;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One row of a table that psql or DBeaver drew, in any style. Other text passes through. */
final class PsqlRow {

  private static final String BARS = "|│║";
  private static final String NEWLINE_MARKS = "+↵";
  private static final String WRAP_MARKS = ".…";

  /** The left border, and in expanded display the column's name or the gap below it. */
  private static final Pattern MARGIN =
      Pattern.compile("[|│║]?(?: ?(?:QUERY PLAN| {10}) ?[|│║:;]|QUERY PLAN(?:,|(?= )))?");

  private static final Pattern RECORD_HEADING =
      Pattern.compile("(?:\\S{1,2}\\[ RECORD \\d+ ]|\\* Record \\d+)\\S*");

  private final StringBuilder text = new StringBuilder();

  PsqlRow(String line) {
    text.append(withoutBorders(line));
  }

  /** Tells whether the row ends as {@code \pset format wrapped} breaks one. */
  boolean isWrapped() {
    return endsWithAny(text, WRAP_MARKS);
  }

  /** Joins the next line on, if it is the rest of a wrapped row. */
  boolean continueWith(String line) {
    String rest = withoutBorders(line);
    boolean continues = !rest.isEmpty() && WRAP_MARKS.indexOf(rest.charAt(0)) >= 0;
    if (continues) {
      text.setLength(text.length() - 1);
      text.append(rest, 1, rest.length());
    }
    return continues;
  }

  String content() {
    int end = text.length() - (endsWithAny(text, NEWLINE_MARKS) ? 1 : 0);
    return text.substring(0, end).stripTrailing();
  }

  private static String withoutBorders(String line) {
    String row = line.stripTrailing();
    if (RECORD_HEADING.matcher(row).matches()) {
      return "";
    }
    // DBeaver draws only the right border.
    if (row.length() > 1 && endsWithAny(row, BARS)) {
      row = row.substring(0, row.length() - 1);
    }
    // DBeaver keeps a JSON plan on one line, with a mark for each line break.
    row = row.startsWith("[¶") ? row.replace('¶', ' ') : row;
    Matcher margin = MARGIN.matcher(row);
    return margin.lookingAt() ? row.substring(margin.end()) : row;
  }

  private static boolean endsWithAny(CharSequence text, String marks) {
    return !text.isEmpty() && marks.indexOf(text.charAt(text.length() - 1)) >= 0;
  }
}
