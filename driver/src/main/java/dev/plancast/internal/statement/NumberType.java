package dev.plancast.internal.statement;

import java.util.regex.Pattern;

/**
 * The type that the server gives a number in a statement. An integer column's index serves {@code
 * id = 5}, but not {@code id = 5.0}.
 */
enum NumberType {
  /** Digits that fit a bigint. */
  INTEGER("'i'"),
  NUMERIC("'n'"),
  /** Any other form, such as {@code 0x1F} or {@code 1_000}. */
  OTHER("'x'");

  private static final Pattern DECIMAL = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final String LARGEST_BIGINT = Long.toString(Long.MAX_VALUE);

  /** What stands for such a number in {@link Tokens#shapeKey}. */
  final String mark;

  NumberType(String mark) {
    this.mark = mark;
  }

  /** Reads the number that stands between two positions of a text. */
  static NumberType of(String sql, int start, int end) {
    int first = start;
    while (first < end - 1 && sql.charAt(first) == '0') {
      first++;
    }
    for (int i = first; i < end; i++) {
      if (sql.charAt(i) < '0' || sql.charAt(i) > '9') {
        return DECIMAL.matcher(sql).region(start, end).matches() ? NUMERIC : OTHER;
      }
    }
    int excess = end - first - LARGEST_BIGINT.length();
    boolean fits =
        excess < 0 || (excess == 0 && sql.substring(first, end).compareTo(LARGEST_BIGINT) <= 0);
    return fits ? INTEGER : NUMERIC;
  }
}
