package dev.plancast.internal.function;

import dev.plancast.internal.catalog.Table;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.regex.Pattern;

/**
 * The types whose values can be compared outside the server. A value is a {@link Long} (integers,
 * booleans, and times as microseconds), a {@link BigDecimal}, a {@link Double}, an {@link Interval}
 * or a {@link String}. Documents and arrays are held as the text that PostgreSQL prints.
 */
public enum SqlType {
  // The numbers stand in the order in which they widen.
  INTEGER(Table.Kind.NUMBER),
  NUMERIC(Table.Kind.NUMBER),
  REAL(Table.Kind.NUMBER),
  DOUBLE(Table.Kind.NUMBER),
  DATE(Table.Kind.TIME),
  TIMESTAMP(Table.Kind.TIME),
  TIMESTAMPTZ(Table.Kind.TIME),
  TEXT(Table.Kind.TEXT),
  /** {@code char(n)}, held without its padding. */
  CHAR(Table.Kind.TEXT),
  /** Text that compares in lower case, held as it was written. */
  CITEXT(Table.Kind.TEXT),
  BOOLEAN(Table.Kind.BOOLEAN),
  LABEL(Table.Kind.LABEL),
  INTERVAL(Table.Kind.OTHER),
  JSONB(Table.Kind.OTHER),
  /** An array whose elements are equal when their text is. */
  ARRAY(Table.Kind.OTHER),
  TSVECTOR(Table.Kind.OTHER),
  TSQUERY(Table.Kind.OTHER);

  private static final Pattern MODIFIERS = Pattern.compile("\\([-\\d, ]*\\)");

  public final Table.Kind kind;

  SqlType(Table.Kind kind) {
    this.kind = kind;
  }

  /** Reads a type's printed name. Any that isn't known is a label. */
  public static SqlType named(String name) {
    if (name.endsWith("[]")) {
      SqlType element = elementOf(name);
      // Intervals with fields, as in "interval day", can be equal and yet be printed differently.
      boolean label = element == LABEL && !name.startsWith("interval ");
      return element == INTEGER || element == TEXT || label ? ARRAY : LABEL;
    }
    return switch (name.indexOf('(') < 0 ? name : MODIFIERS.matcher(name).replaceFirst("")) {
      case "smallint", "integer", "bigint", "int" -> INTEGER;
      case "numeric" -> NUMERIC;
      case "real" -> REAL;
      case "double precision" -> DOUBLE;
      case "date" -> DATE;
      case "timestamp without time zone", "timestamp" -> TIMESTAMP;
      case "timestamp with time zone" -> TIMESTAMPTZ;
      case "text", "character varying", "cstring" -> TEXT;
      case "character", "bpchar" -> CHAR;
      case "boolean" -> BOOLEAN;
      case "interval" -> INTERVAL;
      case "jsonb" -> JSONB;
      case "tsvector" -> TSVECTOR;
      case "tsquery" -> TSQUERY;
      // An extension's type is printed with its schema unless that is on the search path.
      default -> name.equals("citext") || name.endsWith(".citext") ? CITEXT : LABEL;
    };
  }

  /** Returns the type of the elements of an array type. */
  static SqlType elementOf(String name) {
    int brackets = name.indexOf("[]");
    return brackets < 0 ? LABEL : named(name.substring(0, brackets));
  }

  /** Returns the length in a text type's name, the scale in a numeric's, or else -1. */
  public static int modifier(String name) {
    int close = name.indexOf(')');
    if (close < 0 || named(name) == LABEL) {
      return -1;
    }
    int start = Math.max(name.indexOf('('), name.indexOf(',')) + 1;
    try {
      return Integer.parseInt(name.substring(start, close).strip());
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw new InexactEvaluationException();
    }
  }

  /** Returns a boolean as a value of this class holds it. */
  public static Long truth(boolean value) {
    return value ? 1L : 0L;
  }

  public boolean heldAsLong() {
    return this == INTEGER || this == BOOLEAN || kind == Table.Kind.TIME;
  }

  /** Reads a value as PostgreSQL prints it. */
  public Object parse(String text) {
    try {
      return switch (this) {
        case INTEGER -> Long.parseLong(text);
        case NUMERIC -> Numbers.parse(text);
        case REAL -> (double) Float.parseFloat(text);
        case DOUBLE -> Double.parseDouble(text);
        case DATE, TIMESTAMP, TIMESTAMPTZ -> TimeText.parse(text, this);
        case TEXT, CITEXT, LABEL, JSONB, ARRAY, TSVECTOR, TSQUERY -> text;
        case INTERVAL -> Interval.parse(text);
        case CHAR -> Texts.trim(text, " ", false, true);
        case BOOLEAN -> parseBoolean(text);
      };
    } catch (NumberFormatException e) {
      throw new InexactEvaluationException();
    }
  }

  private static long parseBoolean(String text) {
    return switch (text) {
      case "true", "t" -> 1;
      case "false", "f" -> 0;
      default -> throw new InexactEvaluationException();
    };
  }

  /** Prints a value so that equal values have equal text, and PostgreSQL can read it. */
  public String format(Object value) {
    return switch (this) {
      case NUMERIC, REAL, DOUBLE -> Numbers.format(value, this);
      case DATE, TIMESTAMP, TIMESTAMPTZ -> TimeText.format((Long) value, this);
      case BOOLEAN -> Boolean.toString((Long) value != 0);
      default -> value.toString();
    };
  }

  /** Orders this type's values against another's, with text by code point. */
  public Comparator<Object> orderAgainst(SqlType other) {
    // Whether an instant is before a local time depends on the session's time zone.
    InexactEvaluationException.unless(
        kind == other.kind && (this == TIMESTAMPTZ) == (other == TIMESTAMPTZ));
    InexactEvaluationException.unless(kind != Table.Kind.OTHER || this == other);
    if (this == INTERVAL) {
      return Comparator.comparingLong(value -> ((Interval) value).length());
    }
    return switch (kind) {
      case NUMBER -> Numbers::compare;
      case TIME, BOOLEAN -> (a, b) -> Long.compare((Long) a, (Long) b);
      default -> (a, b) -> Texts.compare((String) a, (String) b);
    };
  }
}
