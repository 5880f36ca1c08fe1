package dev.plancast.training.report;

import java.util.Locale;

/** Numbers and statements as people read them, the same in every locale. */
public final class Display {

  private Display() {}

  public static String count(double value) {
    return String.format(Locale.ROOT, value < 1e12 ? "%,.0f" : "%.1e", value);
  }

  public static String rows(double value) {
    return count(value) + (Math.round(value) == 1 ? " row" : " rows");
  }

  /** Returns a time or a ratio, with about three digits that matter. */
  public static String measure(double value) {
    return value >= 99.95
        ? count(value)
        : String.format(Locale.ROOT, value >= 9.995 ? "%.1f" : "%.2f", value);
  }

  /** Returns text on one line of at most this length, with nothing that a terminal would obey. */
  public static String oneLine(String text, int length) {
    String line = text.replaceAll("[\\s\\p{Cc}]+", " ").strip();
    return line.codePointCount(0, line.length()) <= length
        ? line
        : line.substring(0, line.offsetByCodePoints(0, length - 3)) + "...";
  }
}
