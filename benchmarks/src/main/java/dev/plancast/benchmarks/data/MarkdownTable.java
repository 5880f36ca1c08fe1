package dev.plancast.benchmarks.data;

import dev.plancast.training.evaluate.QErrors;
import java.util.Collection;
import java.util.Collections;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Prints a table that can be pasted into the docs. */
public final class MarkdownTable {

  private MarkdownTable() {}

  public static void header(String title, String... columns) {
    System.out.println();
    System.out.println(title);
    System.out.println();
    row(columns);
    row(Collections.nCopies(columns.length, "---").toArray(String[]::new));
  }

  public static void row(String... cells) {
    System.out.println("| " + String.join(" | ", cells) + " |");
  }

  /** Returns the median and p90 of some q-errors as one cell. */
  public static <T> String pair(Collection<T> items, ToDoubleFunction<T> error) {
    return items.isEmpty() ? "" : pair(QErrors.of(items.stream().mapToDouble(error).toArray()));
  }

  public static String pair(QErrors errors) {
    return number(errors.median()) + ", " + number(errors.p90());
  }

  /** Returns a number to three significant digits, or whole if it is larger. */
  public static String number(double value) {
    return String.format(Locale.ROOT, value < 10 ? "%.2f" : value < 100 ? "%.1f" : "%.0f", value);
  }
}
