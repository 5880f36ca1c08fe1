package dev.plancast.internal.function;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates and timestamps in PostgreSQL's ISO style, as microseconds since 1970. */
public final class TimeText {

  public static final long SECOND = 1_000_000;
  public static final long DAY = 86_400 * SECOND;

  private static final Pattern ISO =
      Pattern.compile(
          "(\\d{4,6})-(\\d\\d)-(\\d\\d)(?: (\\d\\d):(\\d\\d):(\\d\\d)(?:\\.(\\d{1,6}))?)?"
              + "(?:([+-])(\\d\\d)(?::(\\d\\d))?(?::(\\d\\d))?)?( BC)?");

  private TimeText() {}

  static long parse(String text, SqlType type) {
    if (text.equals("infinity") || text.equals("-infinity")) {
      return text.equals("infinity") ? Long.MAX_VALUE : Long.MIN_VALUE;
    }
    Matcher iso = ISO.matcher(text);
    InexactEvaluationException.unless(
        iso.matches() && (iso.group(8) != null) == (type == SqlType.TIMESTAMPTZ));
    try {
      int year = iso.group(12) == null ? part(iso, 1) : 1 - part(iso, 1);
      long day = LocalDate.of(year, part(iso, 2), part(iso, 3)).toEpochDay();
      long offset = "-".equals(iso.group(8)) ? -seconds(iso, 9) : seconds(iso, 9);
      long micros = iso.group(7) == null ? 0 : Long.parseLong((iso.group(7) + "00000"), 0, 6, 10);
      long time = type == SqlType.DATE ? 0 : (seconds(iso, 4) - offset) * SECOND + micros;
      return Math.addExact(Math.multiplyExact(day, DAY), time);
    } catch (DateTimeException | ArithmeticException e) {
      throw new InexactEvaluationException();
    }
  }

  private static long seconds(Matcher iso, int hours) {
    return part(iso, hours) * 3600L + part(iso, hours + 1) * 60L + part(iso, hours + 2);
  }

  private static int part(Matcher iso, int group) {
    return iso.group(group) == null ? 0 : Integer.parseInt(iso.group(group));
  }

  public static boolean isFinite(long micros) {
    return micros != Long.MAX_VALUE && micros != Long.MIN_VALUE;
  }

  static LocalDateTime local(long micros) {
    InexactEvaluationException.unless(isFinite(micros));
    int nanos = (int) Math.floorMod(micros, SECOND) * 1000;
    return LocalDateTime.ofEpochSecond(Math.floorDiv(micros, SECOND), nanos, ZoneOffset.UTC);
  }

  static String format(long micros, SqlType type) {
    if (!isFinite(micros)) {
      return micros > 0 ? "infinity" : "-infinity";
    }
    LocalDateTime time = local(micros);
    int year = time.getYear();
    StringBuilder text = new StringBuilder(padded(year > 0 ? year : 1 - year, 4));
    text.append('-').append(padded(time.getMonthValue(), 2));
    text.append('-').append(padded(time.getDayOfMonth(), 2));
    if (type != SqlType.DATE) {
      text.append(' ').append(padded(time.getHour(), 2));
      text.append(':').append(padded(time.getMinute(), 2));
      text.append(':').append(padded(time.getSecond(), 2));
      long fraction = Math.floorMod(micros, SECOND);
      if (fraction > 0) {
        text.append('.').append(Texts.trim(padded(fraction, 6), "0", false, true));
      }
    }
    return text + (type == SqlType.TIMESTAMPTZ ? "+00" : "") + (year > 0 ? "" : " BC");
  }

  static String padded(long value, int width) {
    String digits = Long.toString(value);
    return "0".repeat(Math.max(0, width - digits.length())) + digits;
  }

  public static long micros(Instant instant) {
    return Math.multiplyExact(instant.getEpochSecond(), SECOND) + instant.getNano() / 1000;
  }
}
