package dev.plancast.training.workload;

import dev.plancast.internal.catalog.JoinEdge;
import dev.plancast.internal.catalog.Table;
import dev.plancast.internal.predicate.Predicate;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One query of the log, and its shape. Immutable.
 *
 * @param sql the text to run
 * @param template the text with a mark in place of each filter
 * @param limit the outermost LIMIT
 */
public record LoggedStatement(
    String sql,
    String template,
    OptionalDouble limit,
    List<Table> tables,
    List<JoinEdge> joins,
    List<Filter> filters) {

  // PostgreSQL allows no NUL in a statement, so no logged text looks like a mark.
  private static final Pattern MARK = Pattern.compile("\0(\\d{1,9})\0");

  /**
   * A condition on one table's columns.
   *
   * @param alias what the statement calls the table, as SQL
   */
  public record Filter(String alias, Table table, Predicate predicate) {}

  /** Returns the statement with other SQL in place of each filter. */
  public String fill(Function<Filter, String> condition) {
    return MARK.matcher(template)
        .replaceAll(
            mark ->
                Matcher.quoteReplacement(
                    condition.apply(filters.get(Integer.parseInt(mark.group(1))))));
  }

  static String mark(int filter) {
    return "\0" + filter + "\0";
  }
}
