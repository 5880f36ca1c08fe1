package dev.plancast.internal.function;

import dev.plancast.internal.catalog.Table;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Functions and operators of dates, timestamps and intervals. */
public final class TimeFunctions {

  private static final String FIELD = "YYYY|MM|DD(?!D)|HH24|MI|SS(?!S)";
  private static final Pattern FIELDS = Pattern.compile(FIELD);
  private static final Pattern SIMPLE_FORMAT = Pattern.compile("(?:" + FIELD + "|[-/:. ]){1,32}");

  /** The functions that give the present, and the type in which each gives it. */
  public static final Map<String, SqlType> CLOCKS =
      Map.of(
          "now", SqlType.TIMESTAMPTZ,
          "current_timestamp", SqlType.TIMESTAMPTZ,
          "transaction_timestamp", SqlType.TIMESTAMPTZ,
          "statement_timestamp", SqlType.TIMESTAMPTZ,
          "clock_timestamp", SqlType.TIMESTAMPTZ,
          "localtimestamp", SqlType.TIMESTAMP,
          "current_date", SqlType.DATE);

  /** These keep an instant's offset when they truncate it, even in the hour that occurs twice. */
  private static final Set<String> TIME_FIELDS = Set.of("second", "minute", "hour");

  private TimeFunctions() {}

  static Operand apply(String name, List<Operand> arguments, SessionTime session) {
    InexactEvaluationException.unless(arguments.size() == 2);
    boolean formats = name.equals("to_char");
    Operand time = arguments.get(formats ? 0 : 1);
    String how = (String) arguments.get(formats ? 1 : 0).constant(SqlType.TEXT);
    String field = how.toLowerCase(Locale.ROOT);
    boolean extracts = name.equals("extract") || name.equals("date_part");
    SqlType number = name.equals("extract") ? SqlType.NUMERIC : SqlType.DOUBLE;
    if (extracts && field.equals("epoch")) {
      return Conversions.convert(epoch(time), number, session);
    }
    InexactEvaluationException.unless(time.type().kind == Table.Kind.TIME);
    if (name.equals("timezone")) {
      SessionTime there = new SessionTime(null, TimeZones.named(how).orElse(null));
      return Conversions.convert(
          time,
          time.type() == SqlType.TIMESTAMPTZ ? SqlType.TIMESTAMP : SqlType.TIMESTAMPTZ,
          there);
    }
    if (name.equals("date_trunc")) {
      return truncate(time, field, session);
    }
    Operand local = Conversions.convert(time, SqlType.TIMESTAMP, session);
    if (formats) {
      InexactEvaluationException.unless(SIMPLE_FORMAT.matcher(how).matches());
      return local.map(SqlType.TEXT, value -> format((Long) value, how));
    }
    return Conversions.convert(
        local.map(SqlType.INTEGER, value -> part(local((Long) value), field)), number, session);
  }

  /** Applies {@code +}, {@code -} or {@code *} where one side is an interval or a timestamp. */
  static Operand arithmetic(String name, Operand a, Operand b, SessionTime session) {
    if (b.type() != SqlType.INTERVAL && a.type() == SqlType.INTERVAL && !name.equals("-")) {
      return arithmetic(name, b, a, session);
    }
    if (name.equals("*")) {
      InexactEvaluationException.unless(
          a.type().kind == Table.Kind.NUMBER && b.type() == SqlType.INTERVAL);
      return a.zip(b, SqlType.INTERVAL, (factor, span) -> ((Interval) span).times(whole(factor)));
    }
    InexactEvaluationException.unless(name.equals("+") || name.equals("-"));
    if (b.type() != SqlType.INTERVAL) {
      InexactEvaluationException.unless(name.equals("-") && a.type() == b.type());
      return a.zip(
          b, SqlType.INTERVAL, (later, earlier) -> Interval.between((Long) earlier, (Long) later));
    }
    Operand span =
        name.equals("+") ? b : b.map(SqlType.INTERVAL, value -> ((Interval) value).times(-1));
    if (a.type() == SqlType.INTERVAL) {
      return a.zip(span, SqlType.INTERVAL, (x, y) -> ((Interval) x).plus((Interval) y));
    }
    InexactEvaluationException.unless(a.type().kind == Table.Kind.TIME);
    boolean instant = a.type() == SqlType.TIMESTAMPTZ;
    ZoneId zone = instant ? session.zone() : ZoneOffset.UTC;
    return a.zip(
        span,
        instant ? SqlType.TIMESTAMPTZ : SqlType.TIMESTAMP,
        (x, y) -> add((Long) x, (Interval) y, zone));
  }

  private static long whole(Object number) {
    double value = Numbers.real(number);
    InexactEvaluationException.unless(value == (int) value);
    return (int) value;
  }

  /** Months and then days are added on the local calendar, and the rest as elapsed time. */
  private static long add(long time, Interval span, ZoneId zone) {
    if (!TimeText.isFinite(time)) {
      return time;
    }
    long sum = time;
    if (span.months() != 0) {
      LocalDateTime moved = TimeText.local(TimeZones.toLocal(sum, zone)).plusMonths(span.months());
      sum = TimeZones.toInstant(TimeText.micros(moved.toInstant(ZoneOffset.UTC)), zone);
    }
    if (span.days() != 0) {
      long days = Math.multiplyExact(span.days(), TimeText.DAY);
      sum = TimeZones.toInstant(Math.addExact(TimeZones.toLocal(sum, zone), days), zone);
    }
    return Math.addExact(sum, span.micros());
  }

  private static Operand epoch(Operand time) {
    InexactEvaluationException.unless(
        time.type().kind == Table.Kind.TIME || time.type() == SqlType.INTERVAL);
    return time.map(
        SqlType.NUMERIC,
        value -> {
          InexactEvaluationException.unless(
              value instanceof Interval span
                  ? span.months() == 0
                  : TimeText.isFinite((Long) value));
          return BigDecimal.valueOf(
              value instanceof Interval span ? span.length() : (Long) value, 6);
        });
  }

  public static long floor(long micros, long unit) {
    return TimeText.isFinite(micros) ? micros - Math.floorMod(micros, unit) : micros;
  }

  private static LocalDateTime local(long micros) {
    LocalDateTime time = TimeText.local(micros);
    // PostgreSQL has no year 0, and each field treats the years before it in its own way.
    InexactEvaluationException.unless(time.getYear() > 1);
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
      default -> throw new InexactEvaluationException();
    };
  }

  private static Operand truncate(Operand time, String field, SessionTime session) {
    if (time.type() != SqlType.TIMESTAMPTZ) {
      return time.map(SqlType.TIMESTAMP, value -> truncate((Long) value, field));
    }
    ZoneId zone = session.zone();
    boolean keepsOffset = TIME_FIELDS.contains(field);
    return time.map(
        SqlType.TIMESTAMPTZ,
        value -> {
          long local = TimeZones.toLocal((Long) value, zone);
          long start = truncate(local, field);
          return keepsOffset ? (Long) value - (local - start) : TimeZones.toInstant(start, zone);
        });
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
      default -> throw new InexactEvaluationException();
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
