package dev.plancast.training.logfile;

import dev.plancast.internal.catalog.Quotes;
import dev.plancast.internal.sql.Spaces;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The variables of a psql or pgbench script. For one thread. */
final class PsqlVariables {

  private static final int MAX_VARIABLES = 1000;

  private static final Pattern SET = Pattern.compile("\\\\set\\s+(\\w+)\\s*(.*)");

  /** Anything else is computed when the script runs, as {@code random(1, 9)} is. */
  private static final Pattern LITERAL =
      Pattern.compile("'((?:[^'\\\\]|''){0,500}+)'|([^\\s'\"`(:]{1,500})");

  /** A cast has two colons, and an array's slice has a bound or a bracket before its one. */
  private static final Pattern USE =
      Pattern.compile("(?<![:\\w\\[)]):(?:([A-Za-z_]\\w*)|(['\"])(\\w+)\\2)");

  private final Map<String, String> values = new HashMap<>();

  /** Takes note of a command if it sets a variable. */
  void note(String command) {
    Matcher set = SET.matcher(Spaces.plain(command).stripTrailing());
    if (set.matches()) {
      values.remove(set.group(1));
      Matcher literal = LITERAL.matcher(command.substring(set.start(2), set.end(2)));
      if (literal.matches() && values.size() < MAX_VARIABLES) {
        String quoted = literal.group(1);
        values.put(set.group(1), quoted == null ? literal.group(2) : quoted.replace("''", "'"));
      }
    }
  }

  /** Puts in the variables' values, and a placeholder for each name that has none. */
  String fill(String sql, String mask) {
    if (mask.indexOf(':') < 0) {
      return sql;
    }
    return USE.matcher(sql)
        .replaceAll(
            use -> {
              if (mask.charAt(use.start()) != ':') {
                return "$0";
              }
              String value = values.get(use.group(1) == null ? use.group(3) : use.group(1));
              return value == null ? "?" : Matcher.quoteReplacement(quote(value, use.group(2)));
            });
  }

  private static String quote(String value, String mark) {
    return mark == null ? value : mark.equals("'") ? Quotes.literal(value) : Quotes.name(value);
  }
}
