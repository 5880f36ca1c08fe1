package dev.plancast.training.placeholder;

import dev.plancast.internal.sql.SqlMask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** pg_stat_statements puts a placeholder for every constant, even where SQL allows none. */
public final class Normalized {

  private static final Pattern MISPLACED =
      Pattern.compile(
          "(?i)\\b(?:(interval)|(extract)\\s*\\(|(date|time(?:stamp)?(?:tz)?(?: with(?:out)? time zone)?))"
              + "\\s*(?<!\\w)(\\$\\d+)");

  private Normalized() {}

  /** Returns the statement as SQL that parses. */
  public static String mend(String sql) {
    if (sql.indexOf('$') < 0) {
      return sql;
    }
    StringBuilder mended = new StringBuilder();
    int copied = 0;
    for (Matcher found = MISPLACED.matcher(SqlMask.of(sql)); found.find(); copied = found.end()) {
      mended.append(sql, copied, found.start());
      if (found.group(3) != null) {
        mended.append(found.group(4)).append("::").append(found.group(3));
      } else {
        mended.append(found.group(1) != null ? "interval '1 day'" : "extract(year");
      }
    }
    return mended.append(sql, copied, sql.length()).toString();
  }
}
