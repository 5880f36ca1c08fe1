package dev.plancast.internal.sample;

import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.function.Collation;
import dev.plancast.internal.function.InexactEvaluationException;
import dev.plancast.internal.function.InputColumn;
import dev.plancast.internal.function.Operand;
import dev.plancast.internal.function.SqlType;
import dev.plancast.internal.function.TimeText;
import dev.plancast.internal.predicate.Expression;
import java.time.Clock;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One column of a table's sampled rows, coded by a sorted dictionary. Immutable. */
public final class ColumnSample implements InputColumn {

  /** The most rows that a sample may have, which bounds what a damaged file can allocate. */
  public static final int MAX_ROWS = 1 << 20;

  /** Ends what stands in a stored text for an e-mail address. With no dot, it is none itself. */
  public static final String HIDDEN_ADDRESS = "@hidden";

  private static final int OBJECT_BYTES = 256;

  /** What a column keeps of its values. Equal values have equal codes in every form. */
  public enum Form {
    PLAIN,
    /** Each value's {@link Digests digest}, which a constant can be tested against. */
    DIGESTS,
    /** A number for each value, which says only which rows and join keys are equal. */
    NUMBERS
  }

  final Table.Column column;
  final Collation collation;
  final Dictionary dictionary;
  final Codes codes;
  private final Form form;

  /** When the values were read, and in which time zone. Format 1 didn't record it. */
  final @Nullable Clock sampledAt;

  private final @Nullable KeyCounts counts;

  ColumnSample(
      Table.Column column,
      Collation collation,
      Dictionary dictionary,
      Codes codes,
      Form form,
      @Nullable Clock sampledAt,
      @Nullable KeyCounts counts) {
    this.column = column;
    this.collation = collation;
    this.dictionary = dictionary;
    this.codes = codes;
    this.form = form;
    this.sampledAt = sampledAt;
    this.counts = counts;
  }

  /** Tells whether a sample can hold this column's values. */
  public static boolean canHold(Table.Column column) {
    SqlType type = SqlType.named(column.type());
    return type.kind == column.kind() && type != SqlType.TSQUERY;
  }

  /** Codes values as PostgreSQL prints them, unless the column or one of them can't be compared. */
  public static Optional<ColumnSample> of(
      Table.Column column, Collation collation, List<? extends @Nullable String> texts) {
    if (texts.size() > MAX_ROWS) {
      throw new IllegalArgumentException("A sample holds at most " + MAX_ROWS + " rows");
    }
    if (!canHold(column)) {
      return Optional.empty();
    }
    SqlType type = SqlType.named(column.type());
    Map<String, Object> parsed = new HashMap<>();
    @Nullable Object[] values = new Object[texts.size()];
    try {
      for (int row = 0; row < values.length; row++) {
        String text = texts.get(row);
        values[row] = text == null ? null : parsed.computeIfAbsent(text, type::parse);
      }
      return Optional.of(coded(column, collation, type, values));
    } catch (InexactEvaluationException e) {
      return Optional.empty();
    }
  }

  static ColumnSample coded(
      Table.Column column, Collation collation, SqlType type, @Nullable Object[] values) {
    int[] codes = new int[values.length];
    Dictionary dictionary = Dictionary.of(type, values, codes);
    return new ColumnSample(
        column, collation, dictionary, new Codes(codes, dictionary.size()), Form.PLAIN, null, null);
  }

  /** Returns a column with these rows, whose values are given by this column's codes. */
  ColumnSample recoded(
      Table.Column result, Collation order, SqlType type, @Nullable Object[] byCode) {
    int[] changed = new int[byCode.length];
    Dictionary values = Dictionary.of(type, byCode, changed);
    int[] rows = new int[codes.size()];
    Arrays.setAll(rows, row -> changed[codes.at(row)]);
    return new ColumnSample(
        result, order, values, new Codes(rows, values.size()), Form.PLAIN, sampledAt, null);
  }

  /** Notes when the values were read, and the time zone of the session that read them. */
  public ColumnSample sampledAt(Clock clock) {
    return new ColumnSample(column, collation, dictionary, codes, form, clock, counts);
  }

  /** Returns the column with each text changed into another of the same type. */
  public ColumnSample map(UnaryOperator<String> change) {
    return changed(form, type(), text -> type().parse(change.apply(text)));
  }

  /** Returns the column with digests in place of its text, its key counts included. */
  public ColumnSample asDigests() {
    return form == Form.PLAIN ? changed(Form.DIGESTS, SqlType.INTEGER, Digests::of) : this;
  }

  /** Returns the column with numbers in place of its text, its key counts included. */
  public ColumnSample asNumbers(ToLongFunction<String> numbering) {
    return changed(Form.NUMBERS, SqlType.INTEGER, numbering::applyAsLong);
  }

  private ColumnSample changed(Form result, SqlType type, Function<String, Object> change) {
    @Nullable Object[] byCode = new Object[distinct() + 1];
    // Going by row keeps a numbering from showing the order of the text.
    for (int row = 0; row < codes.size(); row++) {
      int code = codes.at(row);
      if (code > 0 && byCode[code] == null) {
        byCode[code] = change.apply(text(code));
      }
    }
    ColumnSample values = recoded(column, collation, type, byCode);
    KeyCounts counted = null;
    if (counts != null) {
      Map<String, Double> rows = new HashMap<>();
      counts.forEach(
          (key, count) -> rows.merge(type.format(change.apply(key)), count, Double::sum));
      counted = KeyCounts.of(type, rows, counts.otherwise());
    }
    return new ColumnSample(
        column, collation, values.dictionary, values.codes, result, sampledAt, counted);
  }

  /** Tells what is kept of the values. Only a plain column's {@link #text} is the database's. */
  public Form form() {
    return form;
  }

  /** Returns the canonical text of a value that PostgreSQL printed, if it is of this column. */
  public Optional<String> canonical(String text) {
    try {
      return Optional.of(type().format(type().parse(text)));
    } catch (InexactEvaluationException e) {
      return Optional.empty();
    }
  }

  /** Adds the whole table's rows for canonical values, and for a value that isn't among them. */
  public ColumnSample withCounts(Map<String, Double> rows, double otherwise) {
    return new ColumnSample(
        column,
        collation,
        dictionary,
        codes,
        form,
        sampledAt,
        KeyCounts.of(type(), rows, otherwise));
  }

  public String name() {
    return column.name();
  }

  @Override
  public String declaredType() {
    return column.type();
  }

  @Override
  public Collation collation() {
    return collation;
  }

  @Override
  public boolean mayHold(String piece) {
    return dictionary.holds(piece);
  }

  @Override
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

  /** Returns the {@link #code} of each of some rows. */
  public int[] codes(int[] rows) {
    int[] found = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      found[i] = codes.at(rows[i]);
    }
    return found;
  }

  /** Returns a value as text that PostgreSQL reads. Equal keys of two tables have equal text. */
  public String text(int code) {
    return dictionary.text(code);
  }

  /** Returns a number, a time in seconds since 1970, a boolean as 0 or 1, or else NaN. */
  public double number(int code) {
    if (code == 0 || form != Form.PLAIN || !(dictionary.value(code) instanceof Number number)) {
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
      Operand operand = Operand.of(constant);
      Object value = operand.at(0);
      if (value == null || form != Form.PLAIN) {
        return Double.NaN;
      }
      int above = Math.abs(dictionary.search(value, operand.type()));
      return (double) Bits.count(codes.between(1, above)) / codes.size();
    } catch (InexactEvaluationException e) {
      return Double.NaN;
    }
  }

  /** Finds the rows whose code is at least {@code from} and below {@code to}. */
  public long[] rowsWithCodes(int from, int to) {
    return codes.between(from, to);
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
      Operand operand = Operand.of(constant);
      Object value = operand.at(0);
      int code = value == null || counts == null ? 0 : search(counts.keys, value, operand.type());
      return counts == null || code <= 0
          ? OptionalDouble.empty()
          : OptionalDouble.of(counts.rows[code - 1]);
    } catch (InexactEvaluationException e) {
      return OptionalDouble.empty();
    }
  }

  /** Returns a constant's code, or else the negated code of the first value above it. */
  int search(Object value, SqlType type) {
    return search(dictionary, value, type);
  }

  private int search(Dictionary values, Object value, SqlType type) {
    if (form == Form.PLAIN) {
      requireAddressesFor(value);
      return values.search(value, type);
    }
    InexactEvaluationException.unless(
        form == Form.DIGESTS && type != SqlType.CITEXT && type.kind == column.kind());
    return values.search(Digests.of((String) value), SqlType.INTEGER);
  }

  /**
   * Declines a search for an e-mail address, or a part of one, in text whose addresses are gone.
   */
  void requireAddressesFor(Object sought) {
    InexactEvaluationException.unless(
        !(sought instanceof String text && text.contains("@") && mayHold(HIDDEN_ADDRESS)));
  }

  /** Returns the column that an operand reads, if it reads exactly one. */
  static @Nullable ColumnSample onlyInputOf(Operand operand) {
    return (operand.columns().size() == 1
            && operand.columns().iterator().next() instanceof ColumnSample only)
        ? only
        : null;
  }

  /** Returns the values for functions to read, and declines if their text is gone. */
  Operand values() {
    InexactEvaluationException.unless(form == Form.PLAIN);
    return Operand.of(this, type(), this::valueAt);
  }

  /** Computes an operand that reads this column alone, once for each code. */
  @Nullable Object[] byCode(Operand operand) {
    int[] rows = codes.examples();
    @Nullable Object[] results = new Object[rows.length];
    for (int code = 0; code < rows.length; code++) {
      results[code] = rows[code] < 0 ? null : operand.at(rows[code]);
    }
    return results;
  }

  SqlType type() {
    return dictionary.type();
  }

  private @Nullable Object valueAt(int row) {
    int code = codes.at(row);
    return code == 0 ? null : dictionary.value(code);
  }

  long heapBytes() {
    long counted = counts == null ? 0 : counts.heapBytes();
    return OBJECT_BYTES + dictionary.heapBytes() + codes.heapBytes() + counted;
  }
}
