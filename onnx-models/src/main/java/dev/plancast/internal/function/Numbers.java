package dev.plancast.internal.function;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** PostgreSQL's numbers: their text, their order and the conversions between them. */
final class Numbers {

  private static final int MAX_DIGITS = 1000;
  private static final int MAX_PLAIN_ZEROS = 30;

  private Numbers() {}

  static BigDecimal parse(String text) {
    InexactEvaluationException.unless(text.length() <= MAX_DIGITS);
    return bounded(new BigDecimal(text));
  }

  /** Declines a number so long that arithmetic on it would be slow. */
  static BigDecimal bounded(BigDecimal value) {
    InexactEvaluationException.unless(
        value.precision() <= MAX_DIGITS && Math.abs((long) value.scale()) <= MAX_DIGITS);
    return value;
  }

  static String format(Object value, SqlType type) {
    BigDecimal decimal;
    if (value instanceof Double real) {
      if (!Double.isFinite(real)) {
        return real.toString();
      }
      decimal =
          new BigDecimal(
              type == SqlType.REAL ? Float.toString(real.floatValue()) : real.toString());
    } else {
      decimal = decimal(value);
    }
    decimal = decimal.stripTrailingZeros();
    return Math.abs(decimal.scale()) > MAX_PLAIN_ZEROS
        ? decimal.toString()
        : decimal.toPlainString();
  }

  static int compare(Object a, Object b) {
    if (a instanceof Long x && b instanceof Long y) {
      return Long.compare(x, y);
    }
    if (a instanceof Double || b instanceof Double) {
      // Adding zero makes -0 equal 0. NaN equals itself and is the greatest, in both worlds.
      return Double.compare(real(a) + 0.0, real(b) + 0.0);
    }
    return decimal(a).compareTo(decimal(b));
  }

  static double real(Object value) {
    return ((Number) value).doubleValue();
  }

  static BigDecimal decimal(Object value) {
    return value instanceof Long whole ? BigDecimal.valueOf(whole) : (BigDecimal) value;
  }

  /** Converts as a cast does. */
  static Object convert(Object value, SqlType from, SqlType to) {
    if (to == SqlType.DOUBLE) {
      return real(value);
    }
    if (to == SqlType.REAL) {
      return (double) ((Number) value).floatValue();
    }
    if (value instanceof Double real) {
      InexactEvaluationException.unless(Double.isFinite(real));
      if (to == SqlType.INTEGER) {
        return new BigDecimal(Math.rint(real)).longValueExact();
      }
      MathContext digits = new MathContext(from == SqlType.REAL ? 6 : 15, RoundingMode.HALF_EVEN);
      return new BigDecimal(real.doubleValue(), digits).stripTrailingZeros();
    }
    if (to == SqlType.INTEGER) {
      return decimal(value).setScale(0, RoundingMode.HALF_UP).longValueExact();
    }
    return decimal(value);
  }
}
