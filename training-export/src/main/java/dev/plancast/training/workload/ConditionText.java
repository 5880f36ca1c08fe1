package dev.plancast.training.workload;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.predicate.Predicate;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A condition on one table that is kept as SQL, such as {@code tags @> ARRAY['red']}. Its columns
 * are marked, so that it can be written under any alias.
 */
public final class ConditionText {
  // PostgreSQL allows no NUL in a statement or a name.
  private static final Pattern COLUMN = Pattern.compile("\0<([^\0]*)\0>");

  private ConditionText() {}

  /** Returns what stands for a column in a condition's text. */
  public static String mark(String column) {
    return "\0<" + column + "\0>";
  }

  public static List<String> columns(Predicate.Opaque condition) {
    return COLUMN.matcher(condition.text()).results().map(it -> it.group(1)).distinct().toList();
  }

  public static String sql(Predicate.Opaque condition, String alias) {
    return COLUMN
        .matcher(condition.text())
        .replaceAll(it -> Matcher.quoteReplacement(alias + "." + Quotes.name(it.group(1))));
  }
}
