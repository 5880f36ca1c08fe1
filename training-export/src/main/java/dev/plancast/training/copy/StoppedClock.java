package dev.plancast.training.copy;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.sql.SqlMask;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Makes the present on the copy the time at which its statistics were read. Otherwise "the last
 * week" would hold fewer rows each day, and plans would change with nothing else changing.
 */
final class StoppedClock {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(?<![\\w$.])(?:(?:pg_catalog\\.)?(now|(?:transaction|statement)_timestamp)\\s*\\(\\s*\\)"
              + "|(current_timestamp|localtimestamp|current_date)(?![\\w$])(?:\\s*\\(\\s*\\d\\s*\\))?)");

  private static final Pattern VIEW =
      Pattern.compile("(?is)\\s*create\\s+(or\\s+replace\\s+)?(recursive\\s+)?view\\b");

  private static final Map<String, String> TYPES =
      Map.of(
          "now", "timestamptz",
          "transaction_timestamp", "timestamptz",
          "statement_timestamp", "timestamptz",
          "current_timestamp", "timestamptz",
          "localtimestamp", "timestamp",
          "current_date", "date");

  private StoppedClock() {}

  /**
   * Returns the DDL of a function for each clock, under its name so that a result column keeps its
   * own. The planner inlines them, and the addition keeps them stable and not constant, as now()
   * is.
   */
  static String functions(String present) {
    return TYPES.entrySet().stream()
        .map(
            clock ->
                "CREATE FUNCTION plancast.\"%s\"() RETURNS %s LANGUAGE sql STABLE PARALLEL SAFE AS %s"
                    .formatted(
                        clock.getKey(),
                        clock.getValue(),
                        Quotes.literal(
                            "SELECT (%s::timestamptz + interval '0')::%s"
                                .formatted(Quotes.literal(present), clock.getValue()))))
        .collect(Collectors.joining(";"));
  }

  static String inStatement(String sql) {
    StringBuilder changed = new StringBuilder();
    int copied = 0;
    for (Matcher clock = CLOCK.matcher(SqlMask.of(sql)); clock.find(); copied = clock.end()) {
      String name = clock.group(clock.group(1) == null ? 2 : 1).toLowerCase(Locale.ROOT);
      changed.append(sql, copied, clock.start()).append("plancast.\"" + name + "\"()");
    }
    return changed.append(sql, copied, sql.length()).toString();
  }

  /** Changes a view, and no other part of a schema. */
  static String inSchema(String ddl) {
    return VIEW.matcher(ddl).lookingAt() ? inStatement(ddl) : ddl;
  }
}
