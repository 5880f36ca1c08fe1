package dev.plancast.internal.function;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** PostgreSQL's interval, whose months and days vary in length. */
record Interval(long months, long days, long micros) {

  private static final long MINUTE = 60 * TimeText.SECOND;
  private static final long HOUR = 60 * MINUTE;
  private static final int DAYS_IN_MONTH = 30;

  private static final Pattern PART =
      Pattern.compile(
          " *(?:([+-]?)(\\d{1,9}):(\\d\\d)(?::(\\d\\d(?:\\.\\d{1,6})?))?|([+-]?\\d{1,18}) *([a-z]+?)s?\\b)");

  /** Reads the default interval style, and whole numbers of units such as {@code 36 hours}. */
  static Interval parse(String text) {
    Matcher part = PART.matcher(text.toLowerCase(Locale.ROOT));
    Interval sum = new Interval(0, 0, 0);
    try {
      do {
        InexactEvaluationException.unless(part.lookingAt());
        sum =
            sum.plus(
                part.group(2) == null
                    ? unit(part.group(6)).times(Long.parseLong(part.group(5)))
                    : time(part));
        part.region(part.end(), part.regionEnd());
      } while (part.regionStart() < part.regionEnd());
    } catch (ArithmeticException e) {
      throw new InexactEvaluationException();
    }
    return sum;
  }

  /** Returns the time between two timestamps, in days of 24 hours and the rest. */
  static Interval between(long earlier, long later) {
    InexactEvaluationException.unless(TimeText.isFinite(earlier) && TimeText.isFinite(later));
    long micros = Math.subtractExact(later, earlier);
    return new Interval(0, micros / TimeText.DAY, micros % TimeText.DAY);
  }

  private static Interval time(Matcher part) {
    long micros =
        Long.parseLong(part.group(2)) * HOUR
            + Long.parseLong(part.group(3)) * MINUTE
            + (part.group(4) == null
                ? 0
                : new BigDecimal(part.group(4)).movePointRight(6).longValue());
    return new Interval(0, 0, part.group(1).equals("-") ? -micros : micros);
  }

  private static Interval unit(String name) {
    return switch (name) {
      case "year" -> new Interval(12, 0, 0);
      case "mon", "month" -> new Interval(1, 0, 0);
      case "week" -> new Interval(0, 7, 0);
      case "day" -> new Interval(0, 1, 0);
      case "hour" -> new Interval(0, 0, HOUR);
      case "min", "minute" -> new Interval(0, 0, MINUTE);
      case "sec", "second" -> new Interval(0, 0, TimeText.SECOND);
      case "millisecond" -> new Interval(0, 0, 1000);
      case "microsecond" -> new Interval(0, 0, 1);
      default -> throw new InexactEvaluationException();
    };
  }

  Interval plus(Interval other) {
    return new Interval(
        Math.addExact(months, other.months),
        Math.addExact(days, other.days),
        Math.addExact(micros, other.micros));
  }

  Interval times(long factor) {
    return new Interval(
        Math.multiplyExact(months, factor),
        Math.multiplyExact(days, factor),
        Math.multiplyExact(micros, factor));
  }

  /** Returns the microseconds by which PostgreSQL compares intervals. */
  long length() {
    try {
      long allDays = Math.addExact(Math.multiplyExact(months, DAYS_IN_MONTH), days);
      return Math.addExact(Math.multiplyExact(allDays, TimeText.DAY), micros);
    } catch (ArithmeticException e) {
      throw new InexactEvaluationException();
    }
  }

  @Override
  public String toString() {
    return months + " mons " + days + " days " + micros + " microseconds";
  }
}
