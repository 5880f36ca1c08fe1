package dev.plancast.training.planfile;

import dev.plancast.internal.plan.PlanException;
import dev.plancast.internal.plan.PlanParser;
import java.io.IOException;

/** Gathers a condition or key of a text plan, which runs on where a literal holds a line break. */
final class PrintedSql {

  private static final char UNQUOTED = ' ';

  private char quote = UNQUOTED;
  private int openParentheses;

  private PrintedSql() {}

  /**
   * Reads on from a first line until no quote is open.
   *
   * @param margin the spaces that the saving tool put before every line
   */
  static String read(String first, SavedLines lines, int margin) throws IOException {
    PrintedSql state = new PrintedSql();
    StringBuilder sql = new StringBuilder(first);
    state.scan(first);
    while (state.quote != UNQUOTED && sql.length() < PlanParser.MAX_CHARACTERS) {
      String line = lines.next();
      if (line == null) {
        break;
      }
      int indent = line.length() - line.stripLeading().length();
      sql.append('\n').append(line, Math.min(margin, indent), line.length());
      state.scan(line);
    }
    // Half a condition would pass for one that isn't understood, and give a wrong estimate.
    if (state.quote != UNQUOTED || state.openParentheses > 0) {
      throw new PlanException("a condition is cut off: save the plan with no lines broken");
    }
    return sql.toString();
  }

  private void scan(String line) {
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (quote != UNQUOTED) {
        quote = c == quote ? UNQUOTED : quote;
      } else if (c == '\'' || c == '"') {
        quote = c;
      } else if (c == '(' || c == ')') {
        openParentheses += c == '(' ? 1 : -1;
      }
    }
  }
}
