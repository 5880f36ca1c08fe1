package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.Table;
import java.math.RoundingMode;
import java.util.regex.Pattern;

/** The conversions that depend on no session setting. */
final class Casts {

  private static final Pattern PLAIN_NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final int MAX_SCALE = 1000;

  private Casts() {}

  static Term apply(Term term, String typeName) {
    SqlType to = SqlType.named(typeName);
    Term converted = convert(term, to);
    if (typeName.indexOf('(') < 0) {
      return converted;
    }
    int modifier = SqlType.modifier(typeName);
    if (to == SqlType.NUMERIC && Math.abs(modifier) <= MAX_SCALE) {
      return converted.map(
          to, value -> Numbers.decimal(value).setScale(modifier, RoundingMode.HALF_UP));
    }
    Inexact.unless(to.kind == Table.Kind.TEXT);
    return converted.map(to, value -> to.parse(Texts.slice((String) value, 0, modifier)));
  }

  static Term convert(Term term, SqlType to) {
    SqlType from = term.type();
    Inexact.unless(to != SqlType.LABEL);
    if (from == to) {
      return term;
    }
    if (from.kind == Table.Kind.NUMBER && to.kind == Table.Kind.NUMBER) {
      return term.map(to, value -> Numbers.convert(value, from, to));
    }
    if (to.kind == Table.Kind.TEXT) {
      // The others lose their trailing zeros here, or print as the session's settings say.
      Inexact.unless(
          from != SqlType.TIMESTAMPTZ
              && (from.kind != Table.Kind.NUMBER || from == SqlType.INTEGER));
      return term.map(to, value -> to.parse(from.format(value)));
    }
    if (from.kind == Table.Kind.TEXT && to.kind == Table.Kind.NUMBER) {
      return term.map(to, value -> parseNumber((String) value, to));
    }
    if (from == SqlType.TIMESTAMP && to == SqlType.DATE) {
      return term.map(to, value -> TimeFunctions.floor((Long) value, TimeText.DAY));
    }
    Inexact.unless(
        (from == SqlType.DATE && to == SqlType.TIMESTAMP)
            || (from == SqlType.BOOLEAN && to == SqlType.INTEGER));
    return term.map(to, value -> value);
  }

  private static Object parseNumber(String text, SqlType type) {
    Inexact.unless(PLAIN_NUMBER.matcher(text).matches());
    return type.parse(text);
  }
}
