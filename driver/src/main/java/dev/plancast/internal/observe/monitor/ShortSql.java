package dev.plancast.internal.observe.monitor;

import dev.plancast.internal.jvm.MessageText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Shortens a statement for a line of the page or the log, so that what tells it apart stays. */
final class ShortSql {

  private static final int LONGEST_SELECT_LIST = 30;
  private static final int LENGTH = 180;
  private static final Pattern SELECT = Pattern.compile("(?i)select (distinct )?");

  private ShortSql() {}

  /** Leaves out an ORM's long select list, and then the middle of what is still too long. */
  static String of(String sql) {
    Matcher select = SELECT.matcher(sql);
    int from = select.lookingAt() ? endOfList(sql, select.end()) : -1;
    boolean isLong = from >= 0 && from - select.end() > LONGEST_SELECT_LIST;
    return MessageText.withoutMiddle(
        isLong ? select.group() + "..." + sql.substring(from) : sql, LENGTH);
  }

  /** The text has no literals or comments, so only parentheses can hide the word. */
  private static int endOfList(String sql, int start) {
    int depth = 0;
    for (int i = start; i < sql.length(); i++) {
      depth += sql.charAt(i) == '(' ? 1 : sql.charAt(i) == ')' ? -1 : 0;
      if (depth == 0 && sql.regionMatches(true, i, " from ", 0, " from ".length())) {
        return i;
      }
    }
    return -1;
  }
}
