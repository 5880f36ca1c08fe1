package dev.plancast.internal.sample;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Functions of dates and local timestamps. An instant's parts depend on the session's zone. */
final class TimeFunctions {

  private static final String FIELD = "YYYY|MM|DD(?!D)|HH24|MI|SS(?!S)";
  private static final Pattern FIELDS = Pattern.compile(FIELD);
  private static final Pattern SIMPLE_FORMAT = Pattern.compile("(?:" + FIELD + "|[-/:. ]){1,32}");

  private TimeFunctions() {}

  static Term apply(String name, List<Term> arguments) {
    Inexact.unless(arguments.size() == 2);
    boolean formats = name.equals("to_char");
    Term time = arguments.get(formats ? 0 : 1);
    String how = (String) arguments.get(formats ? 1 : 0).constant(SqlType.TEXT);
    Inexact.unless(time.type() == SqlType.DATE || time.type() == SqlType.TIMESTAMP);
    if (formats) {
      Inexact.unless(SIMPLE_FORMAT.matcher(how).matches());
      return time.map(SqlType.TEXT, value -> format((Long) value, how));
    }
    String field = how.toLowerCase(Locale.ROOT);
    if (name.equals("date_trunc")) {
      return time.map(SqlType.TIMESTAMP, value -> truncate((Long) value, field));
    }
    Term part = time.map(SqlType.INTEGER, value -> part(local((Long) value), field));
    return Casts.convert(part, name.equals("extract") ? SqlType.NUMERIC : SqlType.DOUBLE);
  }

  static long floor(long micros, long unit) {
    return TimeText.isFinite(micros) ? micros - Math.floorMod(micros, unit) : micros;
  }

  private static LocalDateTime local(long micros) {
    LocalDateTime time = TimeText.local(micros);
    // PostgreSQL has no year 0, and each field treats the years before it in its own way.
    Inexact.unless(time.getYear() > 1);
    return time;
  }

  private static long part(LocalDateTime time, String field) {
    return switch (field) {
      case "decade" -> time.getYear() / 10;
      case "year" -> time.getYear();
      case "isoyear" -> time.get(IsoFields.WEEK_BASED_YEAR);
      case "quarter" -> time.get(IsoFields.QUARTER_OF_YEAR);
      case "month" -> time.getMonthValue();
      case "week" -> time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
      case "day" -> time.getDayOfMonth();
      case "doy" -> time.getDayOfYear();
      case "dow" -> time.get(ChronoField.DAY_OF_WEEK) % 7;
      case "isodow" -> time.get(ChronoField.DAY_OF_WEEK);
      case "hour" -> time.getHour();
      case "minute" -> time.getMinute();
      default -> throw new Inexact();
    };
  }

  private static long truncate(long micros, String field) {
    return switch (field) {
      case "second" -> floor(micros, TimeText.SECOND);
      case "minute" -> floor(micros, 60 * TimeText.SECOND);
      case "hour" -> floor(micros, 3600 * TimeText.SECOND);
      case "day" -> floor(micros, TimeText.DAY);
      default -> firstDay(local(micros).toLocalDate(), field).toEpochDay() * TimeText.DAY;
    };
  }

  private static LocalDate firstDay(LocalDate date, String field) {
    return switch (field) {
      case "week" -> date.with(DayOfWeek.MONDAY);
      case "month" -> date.withDayOfMonth(1);
      case "quarter" -> date.with(IsoFields.DAY_OF_QUARTER, 1);
      case "year" -> date.withDayOfYear(1);
      default -> throw new Inexact();
    };
  }

  private static String format(long micros, String format) {
    LocalDateTime time = local(micros);
    return FIELDS
        .matcher(format)
        .replaceAll(
            field ->
                switch (field.group()) {
                  case "YYYY" -> TimeText.padded(time.getYear(), 4);
                  case "MM" -> TimeText.padded(time.getMonthValue(), 2);
                  case "DD" -> TimeText.padded(time.getDayOfMonth(), 2);
                  case "HH24" -> TimeText.padded(time.getHour(), 2);
                  case "MI" -> TimeText.padded(time.getMinute(), 2);
                  default -> TimeText.padded(time.getSecond(), 2);
                });
  }
}
