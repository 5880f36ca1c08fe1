package dev.plancast.training.workload;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Expression.Constant;
import java.util.regex.Pattern;

/** Makes constants that suit a column, and writes them as SQL. */
public final class ColumnLiterals {

  private static final Pattern ARITHMETIC_TYPE =
      Pattern.compile("smallint|integer|bigint|real|double precision|numeric(\\(.*\\))?");
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?");

  private ColumnLiterals() {}

  /** Tells whether a column can be summed, averaged and compared with any number. */
  public static boolean isArithmetic(Table.Column column) {
    return ARITHMETIC_TYPE.matcher(column.type()).matches();
  }

  /** Returns the constant that a plan would print for this value beside the column. */
  public static Constant of(Table.Column column, String text) {
    if (isArithmetic(column) && NUMBER.matcher(text).matches()) {
      return new Constant(text, "");
    }
    String type = column.type().replaceAll("\\(.*\\)", "");
    if (column.kind() == Table.Kind.TEXT) {
      return new Constant(text, type.equals("character") ? "bpchar" : "text");
    }
    return new Constant(text, type);
  }

  /** Writes a constant. Text goes without a cast, so that it takes its column's type. */
  public static String sql(Constant constant) {
    String text = constant.text();
    if (text == null) {
      return "NULL";
    }
    return constant.type().isEmpty() ? text : Quotes.literal(text);
  }
}
