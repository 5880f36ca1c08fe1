package dev.plancast.training.logfile;

import dev.plancast.internal.sql.Spaces;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One entry of PostgreSQL's log, in whichever form it was written. */
final class ServerMessage {

  static final String ADVICE =
      "have the server log statements with log_min_duration_statement, and in English with lc_messages";

  /** A statement is also logged when it is parsed, bound and fetched from, but is executed once. */
  private static final Pattern EXECUTED =
      Pattern.compile(
          "(?:[0-9A-Z]{5}: )?(?:duration: [\\d.,]+ ms\\s+)?(?:statement|execute (?!fetch from )[^:]*): ");

  private static final Pattern PARAMETER =
      Pattern.compile("\\G(?:[Pp]arameters: |, )\\$(\\d{1,5}) = (NULL|(?:'[^']*+')++)");

  private ServerMessage() {}

  static boolean reportsStatement(String message) {
    return EXECUTED.matcher(Spaces.plain(message)).lookingAt();
  }

  /** Hands over the statement that an entry reports, if any, with the values in its detail. */
  static void read(String message, String detail, long line, StatementSink sink) {
    Matcher executed = EXECUTED.matcher(Spaces.plain(message));
    if (!executed.lookingAt()) {
      return;
    }
    if (message.length() + detail.length() > Entries.MAX_LENGTH) {
      sink.skip(line, Entries.TOO_LONG);
    } else {
      Map<Integer, String> literals = new HashMap<>();
      for (Matcher parameter = PARAMETER.matcher(Spaces.plain(detail)); parameter.find(); ) {
        literals.put(
            Integer.valueOf(parameter.group(1)),
            detail.substring(parameter.start(2), parameter.end(2)));
      }
      String sql = message.substring(executed.end());
      sink.accept(literals.isEmpty() ? sql : Binding.bind(sql, Binding.NUMBERED, literals));
    }
  }
}
