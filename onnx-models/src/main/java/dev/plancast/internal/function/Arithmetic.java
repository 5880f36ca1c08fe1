package dev.plancast.internal.function;

import dev.plancast.internal.catalog.Table;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** Operators and functions of numbers, and of dates with days. */
final class Arithmetic {

  private static final int MAX_PLACES = 100;
  private static final int QUOTIENT_DIGITS = 16;

  /** PostgreSQL holds a numeric in groups of this many digits. */
  private static final int GROUP = 4;

  private Arithmetic() {}

  static Operand apply(String name, List<Operand> arguments) {
    Operand a = arguments.get(0);
    if (arguments.size() == 1) {
      InexactEvaluationException.unless(a.type().kind == Table.Kind.NUMBER);
      return a.map(a.type(), value -> unary(name, value));
    }
    InexactEvaluationException.unless(arguments.size() == 2);
    Operand b = arguments.get(1);
    if (a.type() == SqlType.DATE) {
      return days(name, a, b);
    }
    InexactEvaluationException.unless(
        a.type().kind == Table.Kind.NUMBER && b.type().kind == Table.Kind.NUMBER);
    if (a.type() == SqlType.NUMERIC && (name.equals("round") || name.equals("trunc"))) {
      long places = (Long) b.constant(SqlType.INTEGER);
      InexactEvaluationException.unless(places >= -MAX_PLACES && places <= MAX_PLACES);
      return a.map(a.type(), value -> ((BigDecimal) value).setScale((int) places, rounding(name)));
    }
    SqlType wider = a.type().compareTo(b.type()) > 0 ? a.type() : b.type();
    SqlType type = wider == SqlType.REAL && a.type() != b.type() ? SqlType.DOUBLE : wider;
    return a.zip(
        b,
        type,
        (x, y) ->
            switch (type) {
              case INTEGER -> whole(name, (Long) x, (Long) y);
              case NUMERIC -> Numbers.bounded(exact(name, Numbers.decimal(x), Numbers.decimal(y)));
              default -> Numbers.convert(real(name, Numbers.real(x), Numbers.real(y)), type, type);
            });
  }

  private static Object unary(String name, Object value) {
    if (name.equals("-") || name.equals("abs")) {
      if (name.equals("abs") && Numbers.compare(value, 0L) >= 0) {
        return value;
      }
      if (value instanceof Long whole) {
        return Math.negateExact(whole);
      }
      return value instanceof BigDecimal exact ? exact.negate() : (Object) (-(Double) value);
    }
    if (value instanceof Double real) {
      return switch (rounding(name)) {
        case FLOOR -> Math.floor(real);
        case CEILING -> Math.ceil(real);
        case DOWN -> real < 0 ? Math.ceil(real) : Math.floor(real);
        default -> Math.rint(real);
      };
    }
    InexactEvaluationException.unless(value instanceof BigDecimal);
    return ((BigDecimal) value).setScale(0, rounding(name));
  }

  private static RoundingMode rounding(String name) {
    return switch (name) {
      case "round" -> RoundingMode.HALF_UP;
      case "trunc" -> RoundingMode.DOWN;
      case "floor" -> RoundingMode.FLOOR;
      case "ceil", "ceiling" -> RoundingMode.CEILING;
      default -> throw new InexactEvaluationException();
    };
  }

  private static long whole(String name, long a, long b) {
    return switch (name) {
      case "+" -> Math.addExact(a, b);
      case "-" -> Math.subtractExact(a, b);
      case "*" -> Math.multiplyExact(a, b);
      case "/" -> a / b;
      case "%", "mod" -> a % b;
      case "&" -> a & b;
      case "|" -> a | b;
      default -> throw new InexactEvaluationException();
    };
  }

  private static BigDecimal exact(String name, BigDecimal a, BigDecimal b) {
    return switch (name) {
      case "+" -> a.add(b);
      case "-" -> a.subtract(b);
      case "*" -> a.multiply(b);
      case "/" -> a.divide(b, quotientScale(a, b), RoundingMode.HALF_UP);
      case "%", "mod" -> a.remainder(b);
      default -> throw new InexactEvaluationException();
    };
  }

  /** PostgreSQL keeps at least 16 significant digits, judged from each side's leading group. */
  private static int quotientScale(BigDecimal a, BigDecimal b) {
    int groups = groups(a) - groups(b) - (leadingGroup(a) <= leadingGroup(b) ? 1 : 0);
    return Math.max(QUOTIENT_DIGITS - groups * GROUP, Math.max(0, Math.max(a.scale(), b.scale())));
  }

  private static int groups(BigDecimal value) {
    return value.signum() == 0 ? 0 : Math.floorDiv(value.precision() - value.scale() - 1, GROUP);
  }

  private static int leadingGroup(BigDecimal value) {
    return value.abs().scaleByPowerOfTen(-groups(value) * GROUP).intValue();
  }

  private static double real(String name, double a, double b) {
    InexactEvaluationException.unless(b != 0 || !name.equals("/"));
    return switch (name) {
      case "+" -> a + b;
      case "-" -> a - b;
      case "*" -> a * b;
      case "/" -> a / b;
      default -> throw new InexactEvaluationException();
    };
  }

  private static Operand days(String name, Operand date, Operand other) {
    if (other.type() == SqlType.DATE && name.equals("-")) {
      return date.zip(other, SqlType.INTEGER, (a, b) -> day((Long) a) - day((Long) b));
    }
    InexactEvaluationException.unless(
        other.type() == SqlType.INTEGER && (name.equals("+") || name.equals("-")));
    return date.zip(
        other,
        SqlType.DATE,
        (a, b) -> Math.multiplyExact(whole(name, day((Long) a), (Long) b), TimeText.DAY));
  }

  private static long day(long micros) {
    InexactEvaluationException.unless(TimeText.isFinite(micros));
    return micros / TimeText.DAY;
  }
}
