package dev.plancast.internal.function;

import dev.plancast.internal.catalog.Table;
import java.math.RoundingMode;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.regex.Pattern;

/** The conversions that depend on no session setting but the time zone. */
public final class Conversions {

  private static final Pattern PLAIN_NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final int MAX_SCALE = 1000;

  private Conversions() {}

  public static Operand apply(Operand operand, String typeName, SessionTime session) {
    SqlType to = SqlType.named(typeName);
    // An array of varchar is cast to text[] to be compared, and one of smallint to integer[].
    InexactEvaluationException.unless(
        to != SqlType.ARRAY
            || (typeName.indexOf('(') < 0
                && ArrayFunctions.elementType(operand) == SqlType.elementOf(typeName)));
    Operand converted = convert(operand, to, session);
    if (typeName.indexOf('(') < 0) {
      return converted;
    }
    int modifier = SqlType.modifier(typeName);
    if (to == SqlType.NUMERIC && Math.abs(modifier) <= MAX_SCALE) {
      return converted.map(
          to, value -> Numbers.decimal(value).setScale(modifier, RoundingMode.HALF_UP));
    }
    InexactEvaluationException.unless(to.kind == Table.Kind.TEXT);
    return converted.map(to, value -> to.parse(Texts.slice((String) value, 0, modifier)));
  }

  public static Operand convert(Operand operand, SqlType to, SessionTime session) {
    SqlType from = operand.type();
    InexactEvaluationException.unless(to != SqlType.LABEL);
    if (from == to) {
      return operand;
    }
    if (from.kind == Table.Kind.NUMBER && to.kind == Table.Kind.NUMBER) {
      return operand.map(to, value -> Numbers.convert(value, from, to));
    }
    if (from.kind == Table.Kind.TIME && to.kind == Table.Kind.TIME) {
      return time(operand, to, session);
    }
    if (from == SqlType.JSONB) {
      return JsonFunctions.cast(operand, to);
    }
    if (to.kind == Table.Kind.TEXT) {
      // The others lose their trailing zeros here, or print as the session's settings say.
      InexactEvaluationException.unless(
          from != SqlType.TIMESTAMPTZ
              && from.kind != Table.Kind.OTHER
              && (from.kind != Table.Kind.NUMBER || from == SqlType.INTEGER));
      return operand.map(to, value -> to.parse(from.format(value)));
    }
    if (from.kind == Table.Kind.TEXT && to.kind == Table.Kind.NUMBER) {
      return operand.map(to, value -> parseNumber((String) value, to));
    }
    if (from.kind == Table.Kind.TEXT) {
      InexactEvaluationException.unless(to.heldAsLong() || to == SqlType.INTERVAL);
      return operand.map(to, value -> to.parse((String) value));
    }
    InexactEvaluationException.unless(from == SqlType.BOOLEAN && to == SqlType.INTEGER);
    return operand.map(to, value -> value);
  }

  private static Operand time(Operand operand, SqlType to, SessionTime session) {
    if (to == SqlType.TIMESTAMPTZ) {
      ZoneId zone = session.zone();
      return operand.map(to, value -> TimeZones.toInstant((Long) value, zone));
    }
    ZoneId zone = operand.type() == SqlType.TIMESTAMPTZ ? session.zone() : ZoneOffset.UTC;
    long unit = to == SqlType.DATE ? TimeText.DAY : 1;
    return operand.map(
        to, value -> TimeFunctions.floor(TimeZones.toLocal((Long) value, zone), unit));
  }

  private static Object parseNumber(String text, SqlType type) {
    InexactEvaluationException.unless(PLAIN_NUMBER.matcher(text).matches());
    return type.parse(text);
  }
}
