package dev.plancast.training.logfile;

import dev.plancast.internal.sql.Spaces;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the messages of one of PostgreSQL's logs, in whichever form it was written. For one thread.
 */
final class ServerMessage {

  static final String ADVICE =
      "have the server log statements with log_min_duration_statement, and in English with lc_messages";

  /** A statement is also logged when it is parsed, bound and fetched from, but is executed once. */
  private static final Pattern EXECUTED =
      Pattern.compile(
          "(?:[0-9A-Z]{5}: )?(?:duration: [\\d.,]+ ms\\s+)?(?:statement|execute (?!fetch from )[^:]*): ");

  private static final Pattern PARAMETER =
      Pattern.compile("\\G(?:[Pp]arameters: |, )\\$(\\d{1,5}) = (NULL|(?:'[^']*+')++)");

  private final AuditLog audit = new AuditLog();

  static boolean reportsStatement(String message) {
    return EXECUTED.matcher(Spaces.plain(message)).lookingAt()
        || AuditLog.isEntry(Spaces.plain(message));
  }

  /** Hands over the statement that an entry reports, if any, with the values in its detail. */
  void read(String severity, String message, String detail, long line, StatementSink sink)
      throws IOException {
    Matcher executed = EXECUTED.matcher(Spaces.plain(message));
    // pgaudit.log_level may give its entries any severity.
    if (AuditLog.isEntry(Spaces.plain(message))) {
      audit.read(message, line, sink);
    } else if (!severity.endsWith("LOG") || !executed.lookingAt()) {
      sink.passOver();
    } else if (message.length() + detail.length() > Entries.MAX_LENGTH) {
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
