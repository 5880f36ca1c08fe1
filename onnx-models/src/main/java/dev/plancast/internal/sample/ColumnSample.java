package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Expression;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** One column of a table's sampled rows, coded by a sorted dictionary. Immutable. */
public final class ColumnSample {

  /** The most rows that a sample may have, which bounds what a damaged file can allocate. */
  public static final int MAX_ROWS = 1 << 20;

  private static final int OBJECT_BYTES = 256;

  final Table.Column column;
  final Collation collation;
  final Dictionary dictionary;
  final Codes codes;
  private final @Nullable KeyCounts counts;

  ColumnSample(
      Table.Column column,
      Collation collation,
      Dictionary dictionary,
      Codes codes,
      @Nullable KeyCounts counts) {
    this.column = column;
    this.collation = collation;
    this.dictionary = dictionary;
    this.codes = codes;
    this.counts = counts;
  }

  /** Codes values as PostgreSQL prints them, unless the column or one of them can't be compared. */
  public static Optional<ColumnSample> of(
      Table.Column column, Collation collation, List<? extends @Nullable String> texts) {
    if (texts.size() > MAX_ROWS) {
      throw new IllegalArgumentException("A sample holds at most " + MAX_ROWS + " rows");
    }
    SqlType type = SqlType.named(column.type());
    if (type.kind != column.kind()) {
      return Optional.empty();
    }
    Map<String, Object> parsed = new HashMap<>();
    @Nullable Object[] values = new Object[texts.size()];
    try {
      for (int row = 0; row < values.length; row++) {
        String text = texts.get(row);
        values[row] = text == null ? null : parsed.computeIfAbsent(text, type::parse);
      }
    } catch (Inexact e) {
      return Optional.empty();
    }
    return Optional.of(coded(column, collation, type, values));
  }

  static ColumnSample coded(
      Table.Column column, Collation collation, SqlType type, @Nullable Object[] values) {
    Map<Object, Integer> codeOf = new HashMap<>();
    for (Object value : values) {
      if (value != null) {
        codeOf.put(value, 0);
      }
    }
    Comparator<Object> order = type.orderAgainst(type);
    List<Object> distinct = new ArrayList<>();
    for (Object value : codeOf.keySet().stream().sorted(order).toList()) {
      // 1.0 and 1.00 are different objects and one value.
      if (distinct.isEmpty() || order.compare(distinct.get(distinct.size() - 1), value) != 0) {
        distinct.add(value);
      }
      codeOf.put(value, distinct.size());
    }
    int[] codes = new int[values.length];
    for (int row = 0; row < codes.length; row++) {
      codes[row] = codeOf.getOrDefault(values[row], 0);
    }
    return new ColumnSample(
        column, collation, new Dictionary(type, distinct), new Codes(codes, distinct.size()), null);
  }

  /** Returns the canonical text of a value that PostgreSQL printed, if it is of this column. */
  public Optional<String> canonical(String text) {
    try {
      return Optional.of(type().format(type().parse(text)));
    } catch (Inexact e) {
      return Optional.empty();
    }
  }

  /** Adds the whole table's rows for canonical values, and for a value that isn't among them. */
  public ColumnSample withCounts(Map<String, Double> rows, double otherwise) {
    return new ColumnSample(
        column, collation, dictionary, codes, KeyCounts.of(type(), rows, otherwise));
  }

  /** Keeps the first rows, and no value that only the others held. */
  ColumnSample prefix(int rows) {
    @Nullable Object[] values = new Object[rows];
    for (int row = 0; row < rows; row++) {
      values[row] = valueAt(row);
    }
    return coded(column, collation, type(), values);
  }

  public String name() {
    return column.name();
  }

  public Table.Kind kind() {
    return column.kind();
  }

  public int distinct() {
    return dictionary.size();
  }

  /** Returns 0 for NULL, or else the value's place among the distinct ones, from 1. */
  public int code(int row) {
    return codes.at(row);
  }

  /** Returns a value as text that PostgreSQL reads. Equal keys of two tables have equal text. */
  public String text(int code) {
    return dictionary.text(code);
  }

  /** Returns a number, a time in seconds since 1970, a boolean as 0 or 1, or else NaN. */
  public double number(int code) {
    if (code == 0 || !(dictionary.value(code) instanceof Number number)) {
      return Double.NaN;
    }
    return number.doubleValue() / (kind() == Table.Kind.TIME ? TimeText.SECOND : 1);
  }

  /** Returns the code of the value with this text, or 0. */
  public int find(String text) {
    return dictionary.find(text);
  }

  /** Returns the share of sampled rows below a constant, with text by code point, or else NaN. */
  public double rank(Expression.Constant constant) {
    try {
      Term term = Term.of(constant);
      Object value = term.at(0);
      if (value == null) {
        return Double.NaN;
      }
      int above = Math.abs(dictionary.search(value, term.type()));
      return (double) Bits.count(codes.between(1, above)) / codes.size();
    } catch (Inexact e) {
      return Double.NaN;
    }
  }

  public Optional<KeyCounts> counts() {
    return Optional.ofNullable(counts);
  }

  /**
   * Returns the whole table's rows with a value, if the value is among those that were counted. For
   * the others there is {@link KeyCounts#otherwise}.
   */
  public OptionalDouble countOf(Expression.Constant constant) {
    try {
      Term term = Term.of(constant);
      Object value = term.at(0);
      int code = value == null || counts == null ? 0 : counts.keys.search(value, term.type());
      return counts == null || code <= 0
          ? OptionalDouble.empty()
          : OptionalDouble.of(counts.rows[code - 1]);
    } catch (Inexact e) {
      return OptionalDouble.empty();
    }
  }

  SqlType type() {
    return dictionary.type();
  }

  @Nullable Object valueAt(int row) {
    int code = codes.at(row);
    return code == 0 ? null : dictionary.value(code);
  }

  long heapBytes() {
    long counted = counts == null ? 0 : counts.heapBytes();
    return OBJECT_BYTES + dictionary.heapBytes() + codes.heapBytes() + counted;
  }
}
