package dev.plancast.training.placeholder;

import dev.plancast.internal.sql.SqlMask;
import dev.plancast.internal.sql.SqlTokens;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The values of placeholders whose type would allow any, but whose place takes only some. */
final class FixedValues {

  private static final Map<String, String> AFTER_WORD =
      Map.of(
          "limit",
          "20",
          "first",
          "20",
          "next",
          "20",
          "offset",
          "0",
          "escape",
          "''",
          "zone",
          "'UTC'",
          "interval",
          "'1 day'");

  private static final Map<String, String> FIRST_ARGUMENT =
      Map.of("date_trunc", "'month'", "date_part", "'year'", "extract", "year", "count", "1");

  private static final Map<String, String> SECOND_ARGUMENT = Map.of("to_char", "'YYYY-MM'");

  /** pg_stat_statements puts a placeholder for every constant, even where SQL allows none. */
  private static final Pattern TYPED =
      Pattern.compile(
          "(?i)\\b(date|time(?:stamp)?(?:tz)?(?: with(?:out)? time zone)?|jsonb?|uuid|text|inet|numeric)\\s*(?<!\\w)(\\$\\d+)");

  /** The most tokens of a call that is looked for again in GROUP BY. */
  private static final int LONGEST_CALL = 16;

  private FixedValues() {}

  /** Turns {@code DATE $1} into {@code $1::DATE}, which parses. */
  static String withCasts(String sql) {
    StringBuilder mended = new StringBuilder();
    int copied = 0;
    for (Matcher found = TYPED.matcher(SqlMask.of(sql)); found.find(); copied = found.end()) {
      mended.append(sql, copied, found.start()).append(found.group(2) + "::" + found.group(1));
    }
    return mended.append(sql, copied, sql.length()).toString();
  }

  /** Returns the SQL for a placeholder, if its place decides it. */
  static Optional<String> of(SqlTokens tokens, int at) {
    if (isWildcard(tokens, at)) {
      return Optional.of("'%'");
    }
    int open = openingOfCall(tokens, at);
    String function = open < 0 ? "" : tokens.at(open - 1);
    return Optional.ofNullable(AFTER_WORD.get(tokens.at(at - 1)))
        .or(() -> open < 0 ? Optional.empty() : asGrouped(tokens, open - 1, at))
        .or(
            () ->
                Optional.ofNullable(
                    (open == at - 1 ? FIRST_ARGUMENT : SECOND_ARGUMENT).get(function)));
  }

  /** A pattern is put together as {@code value || '%'} or {@code '%' || value || '%'}. */
  private static boolean isWildcard(SqlTokens tokens, int at) {
    return tokens.is(at - 1, "||")
        ? tokens.kind(at - 2) == SqlTokens.Kind.PLACEHOLDER && !tokens.is(at + 1, "||")
        : tokens.is(at + 1, "||") && tokens.is(at + 3, "||");
  }

  /** Returns the parenthesis of the short call of which a placeholder is an argument, or -1. */
  private static int openingOfCall(SqlTokens tokens, int at) {
    for (int open = at - 1; open > at - LONGEST_CALL && tokens.is(at - 1, "(", ","); open--) {
      if (tokens.depth(open) < tokens.depth(at)) {
        return tokens.kind(open - 1) == SqlTokens.Kind.WORD
                && !tokens.is(open - 1, "in", "values", "any")
            ? open
            : -1;
      }
    }
    return -1;
  }

  /**
   * An output must be the very expression that it is grouped by, and pg_stat_statements may have
   * left the constant in one of the two.
   */
  private static Optional<String> asGrouped(SqlTokens tokens, int call, int at) {
    int length = tokens.find(call + 2) - call;
    boolean grouping = false;
    for (int other = 0; other < tokens.size() && length < LONGEST_CALL; other++) {
      grouping |= tokens.is(other, "group");
      int from = other;
      int twin = other + at - call;
      if (grouping
          && tokens.isValue(twin)
          && tokens.kind(twin) != SqlTokens.Kind.PLACEHOLDER
          && IntStream.range(0, length)
              .allMatch(
                  i -> tokens.isValue(call + i) || tokens.is(from + i, tokens.at(call + i)))) {
        return Optional.of(tokens.source(twin, twin + 1));
      }
    }
    return Optional.empty();
  }
}
