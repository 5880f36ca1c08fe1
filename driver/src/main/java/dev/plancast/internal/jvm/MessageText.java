package dev.plancast.internal.jvm;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Figures and users' text as they go into messages, the same in every locale. */
public final class MessageText {

  private static final int MAX_LINE = 2_000;

  private MessageText() {}

  /** Writes a finite number in full, with no exponent or grouping. */
  public static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /** Writes a time to three digits, or to the millisecond if it has more. */
  public static String millis(double millis) {
    return millis >= 100
        ? String.format(Locale.ROOT, "%,.0f ms", millis)
        : plain(new BigDecimal(millis, new MathContext(3)).doubleValue()) + " ms";
  }

  public static String rows(double rows) {
    return String.format(Locale.ROOT, Math.round(rows) == 1 ? "%,.0f row" : "%,.0f rows", rows);
  }

  public static String cost(double millis, double rows) {
    return millis(millis) + " and " + rows(rows);
  }

  /** Shortens text and escapes what would let it pass for another line of a log. */
  public static String oneLine(String text) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < Math.min(text.length(), MAX_LINE); i++) {
      char c = text.charAt(i);
      if (c == '\n') {
        line.append("\\n");
      } else if (Character.isISOControl(c) || c == 0x2028 || c == 0x2029) {
        line.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
      } else {
        line.append(c);
      }
    }
    return text.length() > MAX_LINE ? line + "..." : line.toString();
  }

  /** Keeps the start and the end of a text that is longer than this. */
  public static String withoutMiddle(String text, int length) {
    return text.length() <= length
        ? text
        : text.substring(0, boundary(text, length / 2))
            + " ... "
            + text.substring(boundary(text, text.length() - length / 2));
  }

  /** Half of a surrogate pair can't be written as UTF-8. */
  private static int boundary(String text, int index) {
    return Character.isLowSurrogate(text.charAt(index)) ? index - 1 : index;
  }
}
