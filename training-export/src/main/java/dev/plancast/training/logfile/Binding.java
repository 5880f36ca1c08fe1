package dev.plancast.training.logfile;

import dev.plancast.internal.sql.SqlMask;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts logged values in place of a statement's placeholders. */
final class Binding {

  // Looking behind only after the sign is found is much quicker on a long log.
  static final Pattern NUMBERED = Pattern.compile("\\$(?<![\\w$].)(\\d{1,5})\\b");

  /** Two question marks are pgjdbc's escape for an operator. */
  static final Pattern POSITIONAL = Pattern.compile("\\?(?<!\\?.)(?!\\?)");

  private static final Pattern COUNT = Pattern.compile("'\\d+'");
  private static final Pattern PAGING = Pattern.compile("(?i)\\b(limit|offset|first|next)\\s*$");
  private static final int PAGING_LENGTH = 24;

  private Binding() {}

  /** Binds literals by their places, from 1. A placeholder that has none stays. */
  static String bind(String sql, Pattern placeholder, Map<Integer, String> literals) {
    String mask = SqlMask.of(sql);
    Matcher found = placeholder.matcher(mask);
    StringBuilder bound = new StringBuilder();
    int copied = 0;
    for (int place = 1; found.find() && bound.length() <= Entries.MAX_LENGTH; place++) {
      String literal =
          literals.get(found.groupCount() == 0 ? place : Integer.parseInt(found.group(1)));
      if (literal != null) {
        String before = mask.substring(Math.max(0, found.start() - PAGING_LENGTH), found.start());
        bound.append(sql, copied, found.start()).append(fitted(literal, before));
        copied = found.end();
      }
    }
    return bound.append(sql, copied, sql.length()).toString();
  }

  private static String fitted(String literal, String before) {
    // The server logs every value as text, and a LIMIT is recognised only as a number.
    if (COUNT.matcher(literal).matches() && PAGING.matcher(before).find()) {
      return literal.substring(1, literal.length() - 1);
    }
    // A sign would join the operator before it, and two minus signs start a comment.
    return literal.startsWith("-") && !before.endsWith(" ") ? " " + literal : literal;
  }
}
