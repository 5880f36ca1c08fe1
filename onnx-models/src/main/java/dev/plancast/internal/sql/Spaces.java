package dev.plancast.internal.sql;

/**
 * The no-break and other odd spaces that web pages, mail and spreadsheets put for plain ones. They
 * count as spaces everywhere but in a quoted value or name, where one may be the data's own.
 */
public final class Spaces {

  private static final char NO_BREAK = 0xA0;
  private static final char ZERO_WIDTH = 0x200B;
  private static final char ZERO_WIDTH_NO_BREAK = 0xFEFF;

  private Spaces() {}

  /** Returns a text of the same length to find places in. Values are cut from the original. */
  public static String plain(String text) {
    char[] plain = null;
    for (int i = 0; i < text.length(); i++) {
      if (isOdd(text.charAt(i))) {
        plain = plain == null ? text.toCharArray() : plain;
        plain[i] = ' ';
      }
    }
    return plain == null ? text : new String(plain);
  }

  public static boolean isSpace(char c) {
    return c == ' ' || isOdd(c);
  }

  /** Makes the spaces of SQL plain where a mask of it, which hides its quotes, has a space. */
  public static String plainOutsideQuotes(String sql, String mask) {
    char[] plain = sql.toCharArray();
    for (int i = 0; i < plain.length; i++) {
      if (mask.charAt(i) == ' ' && isOdd(plain[i])) {
        plain[i] = ' ';
      }
    }
    return new String(plain);
  }

  private static boolean isOdd(char c) {
    return c >= NO_BREAK
        && (Character.isSpaceChar(c) || c == ZERO_WIDTH || c == ZERO_WIDTH_NO_BREAK);
  }
}
