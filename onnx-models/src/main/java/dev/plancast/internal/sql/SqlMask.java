package dev.plancast.internal.sql;

import java.util.Arrays;

/**
 * Hides what in SQL isn't code, so that the rest can be searched with no thought of quoting. It
 * remembers an open quote or comment from one piece of text to the next, and knows psql's commands,
 * neither of which the driver's lexer may do. For one thread.
 */
public final class SqlMask {

  private String closer = "";
  private boolean backslashes;
  private int comments;

  /**
   * Masks a whole text. The result is as long as it, with apostrophes for a string, double quotes
   * for a quoted name, and spaces for a comment.
   */
  public static String of(String sql) {
    return new SqlMask().next(sql);
  }

  public boolean isOpen() {
    return comments > 0 || !closer.isEmpty();
  }

  /** Masks the next lines. After a backslash comes a command of psql's, which is left as it is. */
  public String next(String lines) {
    String text = Spaces.plain(lines);
    char[] mask = text.toCharArray();
    int at = 0;
    while (at < mask.length) {
      int start = at;
      if (comments > 0 || (closer.isEmpty() && text.startsWith("/*", at))) {
        at = inComment(text, at);
        Arrays.fill(mask, start, at, ' ');
      } else if (!closer.isEmpty()) {
        char quote = quote();
        at = inQuote(text, at);
        Arrays.fill(mask, start, at, quote);
      } else if (mask[at] == '-' && text.startsWith("--", at)) {
        at = endOfLine(text, at);
        Arrays.fill(mask, start, at, ' ');
      } else if (mask[at] == '\\' && !text.startsWith("\\;", at)) {
        at = endOfLine(text, at);
      } else {
        at = inCode(text, at);
        if (!closer.isEmpty()) {
          Arrays.fill(mask, start, at, quote());
        }
      }
    }
    return new String(mask);
  }

  private char quote() {
    return closer.equals("\"") ? '"' : '\'';
  }

  private int inComment(String text, int at) {
    int change = text.startsWith("/*", at) ? 1 : text.startsWith("*/", at) ? -1 : 0;
    comments += change;
    return at + (change == 0 ? 1 : 2);
  }

  private int inQuote(String text, int at) {
    if (backslashes && (text.charAt(at) == '\\' || text.startsWith("''", at))) {
      return Math.min(at + 2, text.length());
    }
    if (!text.startsWith(closer, at)) {
      return at + 1;
    }
    int end = at + closer.length();
    closer = "";
    return end;
  }

  /** Takes one word or symbol, or the opening of a quote. */
  private int inCode(String text, int at) {
    char c = text.charAt(at);
    backslashes = (c == 'e' || c == 'E') && text.startsWith("'", at + 1);
    if (backslashes || c == '\'' || c == '"') {
      closer = c == '"' ? "\"" : "'";
      return at + (backslashes ? 2 : 1);
    }
    int end = at + 1;
    while ((c == '$' || isWord(c)) && end < text.length() && isWord(text.charAt(end), c != '$')) {
      end++;
    }
    if (c == '$' && text.startsWith("$", end) && !Character.isDigit(text.charAt(at + 1))) {
      closer = text.substring(at, ++end);
    }
    return end;
  }

  private static boolean isWord(char c, boolean dollars) {
    return isWord(c) || (dollars && c == '$');
  }

  private static boolean isWord(char c) {
    return c == '_' || c >= 0x80 || Character.isLetterOrDigit(c);
  }

  private static int endOfLine(String text, int from) {
    int end = text.indexOf('\n', from);
    return end < 0 ? text.length() : end;
  }
}
